import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { siteOf } from '../../testing/loaded';
import { rigFor } from '../../testing/rig';
import { grownFiles, grownSite } from '../../testing/starter';

const PAIR = 'main-MASTER';
const standby = 'standby: { tcp: 127.0.0.1:10002 }';
const pairs = {
  'a Microlok driven on both sides': grownSite('microlok'),
  'a Microlok driven on its master': grownSite('microlok', { link: ['controlsTo: master'] }),
  'a WSP2G': grownSite('wsp2g'),
  'a Westrace': grownSite('westrace'),
  'a Kingfisher pair': grownSite({ system: 'kingfisher', protocol: 'modbus-tcp' }, { link: [standby] }),
  'an SSI behind converters': grownSite({ system: 'ssi', protocol: 'genisys' }),
  'a SCADA 2000 behind converters': grownSite({ system: 'scada2000', protocol: 'modbus-rtu' }),
};

/** A rig that notes every loss of integrity and every change of master. */
async function watched(site) {
  const rig = await rigFor(site);
  await rig.clock.run(6000);
  Object.assign(rig, { losses: [], masters: ['A'], pair: () => rig.view(PAIR).state });
  rig.control.recorder.onChanges(({ objects }) => {
    rig.losses.push(...objects.filter(({ integrity }) => integrity === 'lost').map(({ id }) => id));
    const master = rig.control.railway.memory.masters.get('main').master;
    if (master !== rig.masters.at(-1)) rig.masters.push(master);
  });
  rig.received.length = 0;
  rig.held = (side) =>
    [...rig.simulation.station('main', 1, side).latched].flatMap(([bit, high]) => (high ? bit : [])).sort();
  rig.edges = (id, name) => {
    const [bit] = rig.control.railway.wiring.controlBits(id, name);
    return rig.received.filter((each) => each.name === bit.name);
  };
  return rig;
}

describe.each(Object.entries(pairs))('%s', (_, site) => {
  test('changes over when its master goes silent, losing no integrity and dropping no steady control', async () => {
    const rig = await watched(site);
    await rig.give('points.reverse', '102');
    rig.received.length = 0;
    rig.fail('silent', 'main/A');
    await rig.clock.run(15_000);
    expect([rig.masters, rig.losses, rig.received]).toEqual([['A', 'B'], [], []]);
    expect(rig.alarms()).toEqual(['Link to Wattle Creek, side A has failed: no answer']);
    expect(await rig.give('points.normal', '102')).toMatch(/^confirmed/);

    rig.received.length = 0;
    rig.restore('silent', 'main/A');
    await rig.clock.run(30_000);
    expect([rig.masters, rig.losses, rig.received, rig.pair().overlap]).toEqual([['A', 'B'], [], [], false]);
  });

  test('changes over by command in the middle of a pulse, which stays one pulse of its length', async () => {
    const rig = await watched(site);
    await rig.give('points.reverse', '102');
    rig.received.length = 0;
    const route = rig.submit('route.set', '1-3');
    await rig.clock.run(500);
    expect(await rig.give('mastership.b', PAIR)).toBe('confirmed: Side B is master of link main');
    await rig.clock.run(10_000);
    const [up, down] = rig.edges('1-3', 'request');
    expect([rig.received, route.at(-1).status, rig.losses]).toEqual([[up, down], 'confirmed', []]);
    expect(Math.abs(down.at - up.at - 1000)).toBeLessThan(30);
  });

  test('never repeats a pulse that its master was cut off in, and puts it to rest', async () => {
    const rig = await watched(site);
    rig.submit('route.set', '1-3');
    await rig.clock.run(400);
    rig.fail('silent', 'main/A');
    await rig.clock.run(3000);
    rig.restore('silent', 'main/A');
    await rig.clock.run(10_000);
    expect(rig.edges('1-3', 'request').map(({ level }) => level)).toEqual([1, 0]);
    const [{ bit }] = rig.control.railway.wiring.controlBits('1-3', 'request');
    expect([...rig.held('A'), ...rig.held('B')]).not.toContain(bit);
  });

  test('is not bounced by a flapping side', async () => {
    const rig = await watched(site);
    for (let flap = 0; flap < 5; flap++) {
      rig.fail('silent', 'main/A');
      await rig.clock.run(3000);
      rig.restore('silent', 'main/A');
      await rig.clock.run(3000);
    }
    expect([rig.masters, rig.losses]).toEqual([['A', 'B'], []]);
  });

  test('comes back from a restart on the same master, moving nothing', async () => {
    const rig = await watched(site);
    await rig.give('points.reverse', '102');
    await rig.give('mastership.b', PAIR);
    await rig.clock.run(8000);
    rig.received.length = 0;
    rig.crash();
    await rig.clock.run(20_000);
    await rig.start();
    await rig.clock.run(12_000);
    expect([rig.pair().master, rig.received]).toEqual(['B', []]);
  });

  test('alarms a lasting disagreement between its sides, and not a passing one', async () => {
    const rig = await watched(site);
    rig.fail('frozen', 'main/B');
    await rig.clock.run(300);
    rig.fail('occupied', 'ET');
    await rig.clock.run(3000);
    expect(rig.alarms()).toEqual([]);
    await rig.clock.run(3000);
    expect(rig.alarms()).toEqual([expect.stringMatching(/the two sides disagree on .*ET/)]);
    expect(rig.view('ET').state.occupied).toBe(true);
  });

  test('whatever its sides do in turn, shows the railway throughout and doubles no pulse', async () => {
    const step = fc.record({
      act: fc.constantFrom('route', 'route', 'mastership.a', 'mastership.b', 'A', 'B', 'restore'),
      waitMs: fc.constantFrom(0, 10, 300, 990, 2500),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 10 }), async (steps) => {
        const rig = await watched(site);
        await rig.give('points.reverse', '102');
        const commands = [];
        let down;
        for (const { act, waitMs } of steps) {
          if (act === 'route')
            commands.push(rig.submit(rig.view('1-3').state.set ? 'route.cancel' : 'route.set', '1-3'));
          else if (act.startsWith('mastership')) rig.submit(act, PAIR);
          else if (act === 'restore') rig.restore('silent', `main/${down ?? 'A'}`);
          else if (rig.pair().sides.every(({ status }) => status === 'up') && !rig.simulation.trackside.faults.size) {
            await rig.clock.run(1500);
            rig.fail('silent', `main/${(down = act)}`);
          }
          await rig.clock.run(waitMs);
        }
        await rig.clock.run(8000);
        const pulses = ['request', 'cancel'].flatMap((name) => rig.edges('1-3', name)).filter(({ level }) => level);
        expect(pulses.length).toBeLessThanOrEqual(commands.filter(([first]) => first?.status === 'sent').length);
        expect([rig.losses, rig.edges('102', 'reverse').length]).toEqual([[], 1]);
      }),
      { numRuns: 12, seed: 3 },
    );
  });
});

describe('a side that reports itself unhealthy', () => {
  test.each(['microlok', 'wsp2g', 'westrace', 'ssi'])(
    'loses mastership of a %s, and nothing that it says is shown',
    async (system) => {
      const rig = await watched(grownSite(system));
      rig.fail('unwell', 'main/A');
      await rig.clock.run(3000);
      expect([rig.masters, rig.losses, rig.view('MT').state.occupied]).toEqual([['A', 'B'], [], false]);
      expect(await rig.give('mastership.a', PAIR)).toMatch(/^refused: Side A is (failed|not fit)/);
      rig.fail('unwell', 'main/B');
      await rig.clock.run(300);
      expect(rig.view('MT').integrity).toBe('lost');
    },
  );

  test('leaves mastership where it is while the better side flaps, but the better side is shown', async () => {
    const rig = await watched(pairs['a Westrace']);
    rig.fail('silent', 'main/B');
    await rig.clock.run(3000);
    rig.fail('unwell', 'main/A');
    for (let flap = 0; flap < 3; flap++) {
      rig.restore('silent', 'main/B');
      await rig.clock.run(4000);
      expect(rig.view('MT').integrity).toBe('ok');
      rig.fail('silent', 'main/B');
      await rig.clock.run(3000);
    }
    expect(rig.masters).toEqual(['A']);
    rig.restore('silent', 'main/B');
    await rig.clock.run(12_000);
    expect(rig.masters).toEqual(['A', 'B']);
  });
});

test('a Westrace standby is polled but never written to, and both sides are written only in the overlap', async () => {
  const rig = await watched(pairs['a Westrace']);
  const requests = [];
  rig.loseRequest = (bytes, _, side) => void requests.push(`${side} ${bytes[7]}`);
  const during = async (...command) => {
    requests.length = 0;
    await rig.give(...command);
    await rig.clock.run(1200);
    return [...new Set(requests)].sort();
  };
  expect(rig.held('B')).toEqual([]);
  expect(await during('route.set', '1-3')).toEqual(['A 16', 'A 4', 'B 4']);
  await rig.give('mastership.b', PAIR);
  expect(await during('route.cancel', '1-3')).toEqual(['A 16', 'A 4', 'B 16', 'B 4']);
  await rig.clock.run(5000);
  expect(await during('route.set', '1-3')).toEqual(['A 4', 'B 16', 'B 4']);
});

test("a SCADA 2000's old master keeps its outputs for at least 5 s after the new one has them, and then has none", async () => {
  const rig = await watched(pairs['a SCADA 2000 behind converters']);
  const held = rig.held('A');
  expect([held.length > 0, rig.held('B')]).toEqual([true, []]);
  rig.submit('mastership.b', PAIR);
  let bothMs = 0;
  for (let step = 0; step < 800; step++) {
    await rig.clock.run(10);
    if (`${rig.held('A')}` === `${held}` && `${rig.held('B')}` === `${held}`) bothMs += 10;
  }
  expect(bothMs).toBeGreaterThanOrEqual(5000);
  expect([rig.held('A'), rig.held('B')]).toEqual([[], held]);
});

describe('controls to both sides', () => {
  const site = pairs['a Microlok driven on both sides'];

  test('end up the same when one side misses a change', async () => {
    const rig = await watched(site);
    rig.loseRequest = (_, __, side) => side === 'B';
    const keyed = rig.submit('points.reverse', '102');
    await rig.clock.run(2500);
    rig.loseRequest = () => false;
    expect(await rig.outcome(keyed)).toMatch(/^confirmed/);
    expect(rig.held('B')).toEqual(rig.held('A'));
  });

  test.each([300, 700, 1200])('make one pulse of its proper length when one side is deaf for %i ms', async (deafMs) => {
    const rig = await watched(grownSite('microlok', { link: ['responseMs: 100', 'attempts: 10', 'staleMs: 5000'] }));
    let lost = 0;
    rig.loseRequest = (_, __, side) => side === 'B' && lost++ < deafMs / 150;
    await rig.give('route.set', '1-3');
    await rig.clock.run(4000);
    const [up, down, more] = rig.edges('1-3', 'request');
    expect([Math.abs(down.at - up.at - 1000) < 30, more]).toEqual([true, undefined]);
  });

  test('tell each side whether it is master', async () => {
    const rig = await watched(grownSite('microlok', { equipment: ['SIDE: { type: mastership }'] }));
    const [{ bit }] = rig.control.railway.wiring.controlBits('SIDE', 'goMaster');
    const told = () => ['A', 'B'].filter((side) => rig.held(side).includes(bit));
    expect(told()).toEqual(['A']);
    await rig.give('mastership.b', PAIR);
    await rig.clock.run(100);
    expect(told()).toEqual(['B']);
  });
});

test('a side that fails station by station ends with one alarm that says so, and a whole link with one of its own', async () => {
  const rig = await watched(grownSite('microlok', { site: [['stations: 1', 'stations: [1, 2]']] }));
  const active = () => rig.control.railway.alarms().flatMap(({ active, message }) => (active ? message : []));
  rig.loseRequest = (bytes, _, side) => side === 'A' && bytes[1] === 2;
  await rig.clock.run(5000);
  expect(active()).toEqual([expect.stringContaining('side A is degraded: station 2')]);
  rig.fail('silent', 'main/A');
  await rig.clock.run(5000);
  expect(active()).toEqual([expect.stringContaining('side A has failed')]);
  rig.fail('silent', 'main/B');
  await rig.clock.run(5000);
  expect(active()).toEqual(['Link to Wattle Creek has failed: no answer']);
});

test('a maintainer may change mastership, and a failed side cannot be chosen', async () => {
  const rig = await watched(pairs['a Westrace']);
  expect(await rig.give('mastership.b', PAIR, { user: { name: 'sam', role: 'maintainer' } })).toMatch(/^confirmed/);
  expect(rig.pair().because).toBe('by command of sam');
  rig.fail('silent', 'main/A');
  await rig.clock.run(3000);
  expect(await rig.give('mastership.a', PAIR)).toBe('refused: Side A is failed (no answer)');
});

describe('pacing', () => {
  const starts = (rig) => rig.received.filter(({ level }) => level);

  test("keeps an SSI's controls apart, and lets a cancellation go first", async () => {
    const rig = await watched(pairs['an SSI behind converters']);
    await rig.give('route.set', '4-WEST');
    await rig.clock.run(2000);
    rig.received.length = 0;
    rig.submit('points.normal', '101');
    rig.submit('route.set', '3-EAST');
    rig.submit('route.cancel', '4-WEST');
    await rig.clock.run(2000);
    expect(starts(rig).map(({ name }) => name)).toEqual(['QP101QN', 'QXS4', 'QR3-EAST']);
    expect(
      starts(rig)
        .slice(1)
        .every(({ at }, index) => at - starts(rig)[index].at >= 245),
    ).toBe(true);
  });

  test('never sends a control that was blocked, or had waited too long, while it waited its turn', async () => {
    const rig = await watched(grownSite('ssi', { link: ['paceMs: 1500'] }));
    const [, blocked] = [rig.submit('points.normal', '101'), rig.submit('route.set', '3-EAST')];
    await rig.clock.run(100);
    await rig.give('block.apply', 'ET');
    const [, late] = [rig.submit('route.set', '4-WEST'), rig.submit('points.normal', '102')];
    await rig.clock.run(6000);
    expect(starts(rig).map(({ name }) => name)).toEqual(['QP101QN', 'QR4-WEST']);
    expect([blocked.at(-1).status, late.at(-1).reason]).toEqual([
      'failed',
      'The link could not carry the control, and it was not sent',
    ]);
  });
});

describe('a side is not believed', () => {
  const twoLocations = {
    layout: [['WC_LOC: { label: Wattle Creek location }', 'WC_LOC:\n  EAST_LOC: { covers: ET }']],
  };
  const occupancies = (rig, id) => {
    const seen = [];
    rig.control.recorder.onChanges(({ objects }) =>
      seen.push(...objects.filter((view) => view.id === id).map(({ state }) => state?.occupied ?? 'lost')),
    );
    return seen;
  };

  test('when it reports itself unhealthy, even once another of its stations has failed', async () => {
    const site = grownSite('microlok', {
      equipment: ['CPU: { type: microlok }'],
      site: [
        [/standby: .*/, 'standby: none'],
        ['stations: 1', 'stations: [1, 2]'],
      ],
    });
    const rig = await rigFor(site);
    rig.fail('indicate', 'CPU.thisSideOk');
    rig.loseRequest = (bytes) => bytes[1] === 2;
    await rig.clock.run(6000);
    expect(rig.view('MT').lostBecause).toContain('This side failed');
  });

  test.each(['EAST_LOC', 'WC_LOC'])(
    'when it disagrees with the master, just because it has missed the failure of %s',
    async (location) => {
      const rig = await watched(grownSite('westrace', twoLocations));
      rig.fail('frozen', 'main/B');
      await rig.clock.run(300);
      rig.fail('occupied', 'LT');
      await rig.clock.run(6000);
      const seen = occupancies(rig, 'LT');
      rig.fail('failed', location);
      await rig.clock.run(20_000);
      expect([seen.includes(false), rig.masters, rig.view('ET').integrity]).toEqual([false, ['A'], 'lost']);
      expect(
        rig.control.railway.alarms().filter(({ active, message }) => active && message.includes('disagree')),
      ).toHaveLength(1);
    },
  );

  test('unchallenged when it freezes while some other location has failed', async () => {
    const rig = await watched(grownSite('westrace', twoLocations));
    rig.fail('failed', 'EAST_LOC');
    await rig.clock.run(300);
    rig.fail('frozen', 'main/A');
    await rig.clock.run(300);
    rig.fail('occupied', 'LT');
    await rig.clock.run(6000);
    expect(rig.alarms()).toContainEqual(expect.stringContaining('disagree on LT'));
  });

  test('when it has gone silent, though it has not been failed yet', async () => {
    const rig = await watched(pairs['a Westrace']);
    const seen = occupancies(rig, 'LT');
    rig.fail('silent', 'main/B');
    rig.fail('occupied', 'LT');
    await rig.clock.run(300);
    rig.fail('unwell', 'main/A');
    await rig.clock.run(700);
    expect(seen).toEqual([true, 'lost']);
  });

  test('on the strength of a scan in which its location recovered', async () => {
    const files = grownFiles('westrace');
    const rig = await watched(
      siteOf({
        ...files,
        'bits.csv': files['bits.csv'].replace(/input register,\d+,\d+,WC_LOC_OK/, 'discrete input,0,,WC_LOC_OK'),
      }),
    );
    rig.fail('unwell', 'main/A');
    await rig.clock.run(300);
    rig.fail('unwell', 'main/B');
    await rig.clock.run(300);
    const seen = occupancies(rig, 'MT');
    // The health bit is at the lowest address, and is still read last.
    rig.loseRequest = (bytes, _, side) => void (side === 'A' && bytes[7] === 2 && rig.restore('unwell', 'main/A'));
    await rig.clock.run(1000);
    expect(seen).toEqual(['lost', false]);
  });
});

describe.each(['a Westrace', 'a SCADA 2000 behind converters'])('%s', (name) => {
  test('moves a key once when it changes over with that key unanswered', async () => {
    const rig = await watched(pairs[name]);
    let lost = 0;
    rig.loseAnswer = (bytes) => bytes[name === 'a Westrace' ? 7 : 1] === 16 && lost++ === 0;
    const keyed = rig.submit('points.reverse', '102');
    await rig.clock.run(50);
    await rig.give('mastership.b', PAIR);
    expect(await rig.outcome(keyed)).toMatch(/^confirmed/);
    expect(['centre', 'reverse'].map((key) => rig.edges('102', key).map(({ level }) => level))).toEqual([[0], [1]]);
  });

  test('keeps a pulse whole when its old master returns in the middle of it', async () => {
    const rig = await watched(pairs[name]);
    rig.fail('silent', 'main/A');
    await rig.clock.run(3000);
    rig.submit('route.set', '1-3');
    rig.restore('silent', 'main/A');
    await rig.clock.run(700);
    rig.submit('route.set', '3-EAST');
    await rig.clock.run(4000);
    const [up, down, more] = rig.edges('1-3', 'request');
    expect([Math.abs(down.at - up.at - 1000) < 30, more]).toEqual([true, undefined]);
  });

  test.each([false, true])(
    'puts to rest a pulse that was left on a master that returns much later (after a restart: %s)',
    async (restart) => {
      const rig = await watched(pairs[name]);
      rig.submit('route.set', '1-3');
      await rig.clock.run(400);
      rig.fail('silent', 'main/A');
      await rig.clock.run(12_000);
      if (restart) rig.crash();
      if (restart) await rig.start();
      await rig.clock.run(12_000);
      rig.restore('silent', 'main/A');
      await rig.clock.run(8000);
      expect(rig.held('A')).not.toContain(rig.control.railway.wiring.controlBits('1-3', 'request')[0].bit);
    },
  );
});

test('with no journal to say that side B was master, its outputs stay on until side A has them', async () => {
  const rig = await watched(pairs['a SCADA 2000 behind converters']);
  await rig.give('points.reverse', '102');
  await rig.give('mastership.b', PAIR);
  await rig.clock.run(8000);
  rig.received.length = 0;
  rig.crash();
  rig.requestMs = (_, side) => (side === 'A' ? 100 : 1);
  await rig.start({ journal: false });
  await rig.clock.run(10_000);
  expect([rig.received, rig.held('B')]).toEqual([[], []]);
});

test('a restart does not tell the standby that it is master', async () => {
  const rig = await rigFor(
    grownSite('microlok', { link: ['controlsTo: master'], equipment: ['SIDE: { type: mastership }'] }),
  );
  const [{ bit }] = rig.control.railway.wiring.controlBits('SIDE', 'goMaster');
  expect(['A', 'B'].map((side) => rig.simulation.station('main', 1, side).latched.get(bit))).toEqual([true, false]);
});

test('an SSI standby on GENISYS is not even sent a mode byte', async () => {
  const rig = await watched(pairs['an SSI behind converters']);
  expect(['A', 'B'].map((side) => rig.simulation.station('main', 1, side).mode)).toEqual([5, 0]);
});

test.each([
  ['its station has gone stale', () => undefined],
  ['it has been withdrawn', (rig) => rig.submit('block.apply', '1')],
])('a Modbus RTU control that is waiting behind a fence is not sent once %s', async (why, meanwhile) => {
  const rig = await rigFor(
    grownSite(
      { system: 'scada2000', protocol: 'modbus-rtu' },
      { link: ['staleMs: 1400'], site: [[/ {4}standby.*\n/, '']] },
    ),
  );
  let lost = 0;
  rig.loseRequest = () => lost++ < (why.includes('stale') ? 2 : 1);
  rig.requestMs = () => 450;
  const outcomes = rig.submit('route.set', '1-3');
  await rig.clock.run(700);
  meanwhile(rig);
  await rig.clock.run(5000);
  expect([outcomes.at(-1).status, rig.received]).toEqual(['failed', []]);
});
