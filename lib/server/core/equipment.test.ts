import { describe, expect, test } from 'vitest';
import { schemeNames } from '../../model/links';
import { commands } from '../../railway/commands';
import { equipmentTypeNames, equipmentTypes } from '../../railway/kinds/equipment/types';
import { loadSite } from '../../site/read/folder';
import { siteOf } from '../../testing/loaded';
import { rigFor } from '../../testing/rig';
import { DEMO, edited } from '../../testing/sites';
import { grownFiles, grownSite } from '../../testing/starter';

const demo = loadSite(DEMO);
const raised = (rig) => rig.received.filter(({ level }) => level).map(({ name }) => name);

test('the demo has GENISYS, Modbus, a telemetry system, a redundant pair, and everything that has a symbol', () => {
  expect(demo.links.map(({ system, protocol, standby }) => [system, protocol, standby !== undefined])).toEqual(
    expect.arrayContaining([
      ['microlok', 'genisys', true],
      ['kingfisher', 'modbus-tcp', false],
      ['dupline', 'modbus-rtu', false],
    ]),
  );
  const drawn = demo.objects.filter(({ kind, at }) => kind === 'equipment' && at).map(({ type }) => type);
  expect(equipmentTypeNames.filter((type) => equipmentTypes[type].symbol && !drawn.includes(type))).toEqual([]);
});

describe.each(schemeNames)('in the %s scheme', (naming) => {
  test('every indication of every sort of equipment reaches its state, and raises its alarm', async () => {
    const types = equipmentTypeNames.filter(
      (type) =>
        !['heartbeat', 'ringCircuit', 'override', 'alternativeRoute'].includes(type) &&
        Object.values(equipmentTypes[type].indications).some(({ names }) => names[naming]),
    );
    const equipment = types.map((type, index) => `E${index}x: { type: ${type} }`);
    const site = grownSite({ system: 'scada2000', naming }, { equipment, site: [[/ {4}standby.*\n/, '']] });
    const rig = await rigFor(site);
    await rig.clock.run(2500);
    expect(rig.alarms()).toEqual([]);
    for (const def of site.objects.filter(({ id }) => /^E\d/.test(id))) {
      for (const name of def.indications) {
        const { rests, alarm, unfit } = equipmentTypes[def.type].indications[name];
        rig.fail('indicate', `${def.id}.${name}`);
        await rig.clock.run(alarm && alarm !== 'high' ? 2200 : 200);
        const found = rig.control.railway.memory.alarms.get(`${def.id}/${name}`);
        if (unfit && unfit !== 'B') expect(rig.view('MT').lostBecause, `${def.type}.${name}`).toContain('reports');
        else
          expect([rig.view(def.id).state.levels[name], found?.active && found.priority], `${def.type}.${name}`).toEqual(
            [!rests, alarm],
          );
        rig.restore('indicate', `${def.id}.${name}`);
        await rig.clock.run(400);
      }
    }
    // Several of those failed the link, whose alarm is now held as chattering.
    await rig.clock.run(30_000);
    expect(rig.control.railway.alarms().filter(({ active }) => active)).toEqual([]);
  });
});

const westrace = grownSite('westrace', { equipment: ['GF: { type: groundFrame, tracks: LT }'] });
const spare = grownSite('microlok', { layout: [['axleCounter: true', 'axleCounter: true, with: spare']] });

/** The site, the object, and each command in turn with the one bit that it raises. */
const plans = [
  [demo, 'GF1', ['release.give', 'GF1(R)R'], ['release.withdraw', 'GF1(N)R']],
  [demo, 'XYZ1', ['release.give', 'XYZ1(R)R'], ['release.withdraw', 'XYZ1(N)R']],
  [westrace, 'GF', ['release.give', 'GFGFREL-IP'], ['release.withdraw', 'GFGFCAN-IP']],
  [westrace, 'CPU', ['processor.changeover', 'WCWT_PM_COREQ'], ['processor.changeover', 'WCWT_PM_COREQ']],
  [demo, 'BRANCH_DO', ['direction.override', 'BRANCH_SECTION_PB']],
  [demo, 'DC1', ['dual.accept', 'DC1_ACPT_RSR'], ['dual.cancel', 'DC1_ACPT_UNR']],
  [demo, 'ESF1', ['shunt.request', 'ESF1_ESF']],
  [demo, 'HL1', ['highLoad.test', 'HL1_TEST'], ['highLoad.cancel', 'HL1_CANCEL']],
  [demo, 'NS1', ['nonStopping.enable', 'NS1_NON_STOP_TRAIN_(R)R'], ['nonStopping.disable', 'NS1_NON_STOP_TRAIN_(N)R']],
  [demo, 'SEQ1', ['sequence.reset', 'SEQ1_RESET']],
  [demo, 'A1', ['signal.replace', 'A1EM(FM)REP'], ['signal.restore', 'A1EMRR']],
  [demo, '5', ['reclear.on', '5_ARR'], ['reclear.off', '5_ARXR']],
  [spare, 'WT-AC', ['reset.spare', 'WT_SPARE_RESET(R)', 'WT_SPARE_RESET(N)']],
].map(([site, id, ...steps]) => ({ site, id, steps }));

describe.each(plans)('$id', ({ site, id, steps }) => {
  const ready = async () => {
    const rig = await rigFor(site);
    rig.fail('indicate', 'SEQ1.alarm');
    await rig.clock.run(300);
    return rig;
  };

  test('drives its own bit for each command, and is confirmed by its indications', async () => {
    const rig = await ready();
    for (const [name, ...bits] of steps) {
      rig.received.length = 0;
      expect(await rig.give(name, id)).toMatch(/^confirmed/);
      await rig.clock.run(1200);
      expect(raised(rig)).toEqual(bits);
    }
  });

  test('fails a command that the interlocking takes but does not indicate', async () => {
    const rig = await ready();
    for (const link of site.links.filter(({ heartbeats }) => !heartbeats)) rig.fail('frozen', link.id);
    await rig.clock.run(300);
    expect(await rig.give(steps[0][0], id)).toMatch(/^failed/);
  });
});

test('the workings above give every command of equipment and signals', () => {
  const given = plans.flatMap(({ steps }) => steps.map(([name]) => name));
  // Fleeting and override have tests of their own.
  const others = commands().filter(({ name, appliesTo }) => appliesTo && !/^(fleet|override|alternative)\./.test(name));
  expect(others.filter(({ name }) => !given.includes(name))).toEqual([]);
});

test('a Westrace release is a pulse', async () => {
  const rig = await rigFor(westrace);
  await rig.give('release.give', 'GF');
  await rig.clock.run(1500);
  expect([rig.received.map(({ level }) => level), rig.view('GF').state.levels.released]).toEqual([[1, 0], true]);
  expect(await rig.give('route.set', '1-5')).toBe('refused: Ground frame GF is not locked');
});

test.each([true, false])('a release that has been given survives a restart (with a journal: %s)', async (journal) => {
  const rig = await rigFor(demo);
  await rig.give('release.give', 'GF1');
  rig.received.length = 0;
  rig.crash();
  await rig.start({ journal });
  expect([rig.received, rig.view('GF1').state.levels.released]).toEqual([[], true]);
});

test('a ground frame is not released under a route, and is alarmed if it leaves normal while locked', async () => {
  const rig = await rigFor(westrace);
  await rig.give('route.set', '1-5');
  expect(await rig.give('release.give', 'GF')).toBe('refused: Track LT is route locked');
  rig.fail('indicate', 'GF.detected');
  await rig.clock.run(16_000);
  expect(rig.alarms()).toEqual(['Ground frame GF: locked, but not detected normal']);
});

test('indications that contradict each other are tolerated for the transition time only', async () => {
  const rig = await rigFor(demo);
  for (const name of ['up', 'down']) rig.fail('indicate', `BRANCH.${name}`);
  await rig.clock.run(1000);
  expect([rig.view('BRANCH').state.condition, rig.alarms()]).toEqual(['changing', []]);
  await rig.clock.run(1500);
  expect([rig.view('BRANCH').state.condition, rig.alarms()]).toEqual([
    'invalid',
    ['Direction indicator BRANCH has indications that contradict each other'],
  ]);
});

test('a replaced signal goes to stop, and one that is blocked cannot be restored', async () => {
  const rig = await rigFor(demo);
  await rig.give('signal.replace', 'A1');
  expect(rig.view('A1').state).toMatchObject({ aspect: 'stop', replaced: true });
  await rig.give('block.apply', 'A1', { reason: 'Worksite' });
  expect(await rig.give('signal.restore', 'A1')).toBe('refused: Signal A1 is blocked: Worksite');
});

test('isolated points are not keyed the other way', async () => {
  const rig = await rigFor(demo);
  rig.fail('isolated', '105');
  await rig.clock.run(300);
  expect([await rig.give('points.reverse', '105'), rig.received]).toEqual([
    'refused: 105 points are isolated for maintenance',
    [],
  ]);
});

describe('a ring circuit', () => {
  const site = grownSite('kingfisher', { equipment: ['NX: { type: ringCircuit }'] });
  const wire = (rig) => rig.received.map(({ name, level }) => `${name}=${level}`);

  test('is given the entrance, and only after that the exit', async () => {
    const rig = await rigFor(site);
    const first = rig.submit('route.set', '1-3');
    expect(await rig.give('route.set', '3-EAST')).toBe('refused: Ring circuit NX is busy with route 1-3');
    expect(await rig.outcome(first)).toBe('confirmed: Route 1-3 set');
    // Signal 3's button is still down as that route's exit, and must rise again to be this one's entrance.
    expect(await rig.give('route.set', '3-EAST')).toMatch(/^refused: The same control is still being sent/);
    await rig.clock.run(1200);
    expect(wire(rig)).toEqual(['1(F)R=1', '1(F)R=0', '3(F)R=1', '3(F)R=0']);
    expect(await rig.give('route.set', '3-EAST')).toMatch(/^confirmed/);
  });

  test('that misses the entrance is never sent the exit', async () => {
    const rig = await rigFor(site);
    rig.fail('frozen', 'main');
    await rig.clock.run(300);
    expect(await rig.give('route.set', '1-3')).toBe(
      'failed: Ring circuit NX did not take the entrance, so the exit was not sent',
    );
    expect(raised(rig)).toEqual(['1(F)R']);
  });

  test('is not sent the exit of a route that is blocked meanwhile, and is freed by cancelling', async () => {
    const rig = await rigFor(site);
    const set = rig.submit('route.set', '1-3');
    await rig.clock.run(300);
    await rig.give('block.apply', '1');
    expect(await rig.outcome(set)).toMatch(/^failed: Signal 1 is being blocked/);
    await rig.clock.run(2000);
    expect(await rig.give('route.set', '2-6')).toMatch(/^refused: Ring circuit NX is in use/);
    await rig.give('route.cancel', '1-3');
    await rig.clock.run(300);
    expect(await rig.give('route.set', '2-6')).toMatch(/^confirmed/);
    expect(raised(rig)).not.toContain('3(F)R');
  });
});

describe('with the principles scheme, which has no bit for a set route', () => {
  const site = grownSite(
    { system: 'microlok', naming: 'principles' },
    { layout: [['WC_LOC: { label: Wattle Creek location }', 'WC_LOC: { covers: 101 }']] },
  );
  const set = (rig) => site.objects.flatMap(({ id, kind }) => (kind === 'route' && rig.view(id).state.set ? id : []));

  test('each route is shown as set alone, from its locking and its points', async () => {
    const rig = await rigFor(site);
    for (const { id } of site.objects.filter(({ kind }) => kind === 'route')) {
      expect([await rig.give('route.set', id), set(rig)]).toEqual([`confirmed: Route ${id} set`, [id]]);
      await rig.give('route.cancel', id);
      await rig.clock.run(1200);
      expect(set(rig)).toEqual([]);
    }
  });

  test('a route loses integrity with the points that it is worked out from', async () => {
    const rig = await rigFor(site);
    rig.fail('failed', 'WC_LOC');
    await rig.clock.run(300);
    expect(['1-3', '2-4'].map((id) => rig.view(id).integrity)).toEqual(['lost', 'ok']);
  });
});

test("a control's copies are sent with it, and an indication's are compared", async () => {
  const files = grownFiles('microlok');
  const bits = `${edited(files['bits.csv'], ['MTKR', 'MTKR-1'])}1,control,200,1-3RSR-2\n1,indication,200,MTKR-2\n`;
  const site = siteOf({ ...files, 'bits.csv': bits });
  const rig = await rigFor(site);
  await rig.give('route.set', '1-3');
  expect(raised(rig)).toEqual(['1-3RSR', '1-3RSR-2']);
  await rig.clock.run(3000);
  expect(rig.alarms()).toEqual([]);

  const miswired = siteOf({ ...files, 'bits.csv': bits.replace(',200,MTKR-2', ',199,MTKR-2') });
  rig.crash();
  await rig.start({ with: miswired });
  await rig.clock.run(3000);
  expect([rig.alarms(), rig.view('MT').state.occupied]).toEqual([
    ['Track MT: MTKR-2 differs from the first copy'],
    false,
  ]);
});

describe('a release is never given without a command', () => {
  const site = grownSite(
    { system: 'microlok', naming: 'principles' },
    { equipment: ['GF: { type: switchlock }'], site: [[/standby: .*/, 'standby: none']] },
  );

  test('after a withdrawal whose answer was lost', async () => {
    const rig = await rigFor(site);
    await rig.give('release.give', 'GF');
    rig.fail('indicate', 'GF.reverse');
    await rig.clock.run(300);
    rig.received.length = 0;
    rig.loseAnswer = () => true;
    await rig.give('release.withdraw', 'GF');
    rig.loseAnswer = () => false;
    await rig.clock.run(5000);
    expect(raised(rig)).toEqual(['GF(N)R']);
  });

  test('at a start with no journal, to a frame that is faulty', async () => {
    const rig = await rigFor(site);
    rig.fail('indicate', 'GF.locked');
    rig.crash();
    await rig.start({ journal: false });
    expect(raised(rig)).toEqual([]);
  });
});

test("a route that is not set cannot be cancelled by a busy ring's leave, since its bit may be another's", async () => {
  const rig = await rigFor(grownSite('kingfisher', { equipment: ['NX: { type: ringCircuit }'] }));
  await rig.give('route.set', '1-3');
  await rig.clock.run(1500);
  rig.submit('route.set', '3-EAST');
  await rig.clock.run(500);
  expect(await rig.give('route.cancel', '1-5')).toBe('refused: Route 1-5 is not set');
});

test('a control that acts when low, and is left unused, rests high', async () => {
  const files = grownFiles('microlok');
  const rig = await rigFor(siteOf({ ...files, 'bits.csv': `${files['bits.csv']}1,control,200,1A(T)R\n` }));
  expect(rig.simulation.station('main', 1).latched.get(199)).toBe(true);
});
