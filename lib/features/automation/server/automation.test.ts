import { describe, expect, test } from 'vitest';
import { describeEvent } from '../../../railway/journal/describe-event';
import { loadSite } from '../../../site/read/folder';
import { siteOf } from '../../../testing/loaded';
import { rigFor } from '../../../testing/rig';
import { DEMO } from '../../../testing/sites';
import { grownFiles, grownSite, messagesOf, starterFiles } from '../../../testing/starter';

const demo = loadSite(DEMO);
const loop = siteOf(starterFiles('microlok'));
const pulses = (rig, pattern) => rig.received.flatMap(({ name, level }) => (level && pattern.test(name) ? name : []));
const logged = (rig) => rig.entries().flatMap((event) => (event.type === 'command' ? describeEvent(event) : []));

/** Shows a train passing over some tracks, in turn. */
async function pass(rig, tracks, stays) {
  for (const [at, track] of (stays ? tracks : [...tracks, undefined]).entries()) {
    if (track) rig.fail('occupied', track);
    await rig.clock.run(300);
    if (at > 0) rig.restore('occupied', tracks[at - 1]);
    await rig.clock.run(2400);
  }
}

describe('fleeting', () => {
  async function fleeting(site = loop) {
    const rig = await rigFor(site);
    expect(await rig.give('fleet.on', '1')).toBe('refused: Set a main route from signal 1 first');
    await rig.give('route.set', '1-3');
    expect(await rig.give('fleet.on', '1')).toBe('confirmed: Signal 1 is fleeting route 1-3');
    await rig.clock.run(1100);
    return rig;
  }

  test('requests its route once after each train, in its own name, and cancels nothing', async () => {
    const rig = await fleeting();
    for (let train = 0; train < 2; train++) {
      await pass(rig, ['WT', 'AT', 'MT']);
      expect(rig.view('1').state.aspect).not.toBe('stop');
    }
    expect(pulses(rig, /RSR|UNR/)).toEqual(['1-3RSR', '1-3RSR', '1-3RSR']);
    expect(logged(rig).slice(-2)).toEqual(['(fleeting): Set route 1-3', '(fleeting): Set route 1-3']);
    await rig.give('fleet.off', '1');
    expect(rig.view('1-3').state.set).toBe(true);
    await pass(rig, ['WT', 'AT', 'MT']);
    expect(pulses(rig, /RSR/)).toHaveLength(3);
  });

  const midway = async (rig) => {
    await pass(rig, ['WT', 'AT', 'MT'], 'and stays');
    expect(rig.view('1-3').state.set).toBe(false);
  };
  test.each([
    ['a cancellation', (rig) => rig.give('route.cancel', '1-3'), 'Route 1-3 was cancelled'],
    [
      'a cancellation between trains',
      async (rig) => (await midway(rig), rig.give('route.cancel', '1-3')),
      'Route 1-3 was cancelled',
    ],
    [
      'a cancellation on the ground',
      (rig) => rig.simulation.interlocking.cancel(rig.simulation.network.find('1-3')),
      'Route 1-3 was released with no train',
    ],
    [
      'a block',
      async (rig) => (await rig.give('block.apply', 'MT', { reason: 'Rail' }), rig.give('block.remove', 'MT')),
      'Track MT is being blocked',
    ],
    [
      'lost integrity',
      async (rig) => (rig.fail('silent', 'main'), await rig.clock.run(4000), rig.restore('silent', 'main')),
      'Integrity is lost at route 1-3',
    ],
    [
      'a cancellation on the ground after a flicker',
      async (rig) => {
        await pass(rig, ['AT']);
        await rig.clock.run(2100);
        rig.simulation.interlocking.cancel(rig.simulation.network.find('1-3'));
      },
      'Route 1-3 was released with no train',
    ],
    ['a restart', (rig) => (rig.crash(), rig.start()), 'Integrity is lost at route 1-3'],
    [
      'a conflicting route',
      async (rig) => (await midway(rig), rig.give('route.set', '1-5')),
      'Conflicting route 1-5 was set',
    ],
    [
      'a refused request',
      async (rig) => (
        await midway(rig),
        await rig.give('points.reverse', '101'),
        rig.restore('occupied', 'MT'),
        await rig.clock.run(8000),
        rig.give('points.centre', '101')
      ),
      'Its request for route 1-3 was refused. 101 points keyed reverse',
    ],
    [
      'a failed request',
      async (rig) => (
        await midway(rig),
        rig.fail('deaf', 'main'),
        rig.restore('occupied', 'MT'),
        await rig.clock.run(8000),
        rig.restore('deaf', 'main')
      ),
      'Its request for route 1-3 failed. The interlocking did not set route 1-3',
    ],
  ])('is switched off, under an alarm, by %s, and does not resume', async (_, cause, why) => {
    const rig = await fleeting();
    await cause(rig);
    await rig.clock.run(3000);
    expect(rig.alarms()).toContain(`Signal 1 is no longer fleeting. ${why}`);
    expect(rig.view('1').state.fleeting).toBeUndefined();
    const before = pulses(rig, /RSR/);
    await pass(rig, ['WT', 'AT', 'MT']);
    expect(pulses(rig, /RSR/)).toEqual(before);
  });

  test("takes a signal off the interlocking's own auto re-clear when its route is blocked", async () => {
    const rig = await rigFor(demo);
    await rig.give('route.set', '5-11');
    await rig.give('reclear.on', '5');
    expect(await rig.give('fleet.on', '5')).toMatch(/^refused/);
    await rig.give('block.apply', '109', { reason: 'Work' });
    await rig.clock.run(1000);
    expect([rig.view('5').state.reclearing, rig.view('5-11').state.set]).toEqual([false, true]);
    expect(rig.alarms()).toEqual([expect.stringMatching(/^Signal 5 is off auto re-clear. 109 points are/)]);
  });
});

describe('a long route', () => {
  const routes = ['1-5', '5-11', '11-A13', '21-23'];

  test('is set from its far end, past an automatic signal, keeping what is set already', async () => {
    const rig = await rigFor(demo);
    await rig.give('route.set', '5-11');
    expect(await rig.give('route.setLong', '1', { routes })).toBe(`confirmed: Long route set: ${routes.join(', ')}`);
    expect(pulses(rig, /RSR/)).toEqual(['5-11RSR', '21-23RSR', '11-A13RSR', '1-5RSR']);
    expect(logged(rig).at(-1)).toBe('pat, by long route: Set route 1-5');
  });

  test('sends nothing unless every part can be set', async () => {
    const rig = await rigFor(demo);
    await rig.give('block.apply', '1', { reason: 'Lamp' });
    expect(await rig.give('route.setLong', '1', { routes })).toBe('refused: Route 1-5: Signal 1 is blocked: Lamp');
    expect(await rig.give('route.setLong', '5', { routes: ['5-11', '21-23'] })).toBe(
      'refused: Route 21-23 does not follow 5-11',
    );
    expect(await rig.give('route.setLong', '5')).toMatch(/^refused: Give its "routes"/);
    expect(rig.received).toEqual([]);
  });

  test('that fails part-way says exactly what was set, and cancels none of it', async () => {
    const rig = await rigFor(demo);
    const outcomes = rig.submit('route.setLong', '1', { routes });
    await rig.give('block.apply', 'DH', { reason: 'Smoke' });
    expect(await rig.outcome(outcomes)).toBe(
      'failed: The long route stopped at 5-11: Track DH is blocked: Smoke. Set: 11-A13, 21-23. Not set: 1-5, 5-11',
    );
    expect(pulses(rig, /RSR|UNR/)).toEqual(['21-23RSR', '11-A13RSR']);
  });
});

describe('with separate controls', () => {
  const choices = { system: 'microlok', separateControls: true };
  const site = grownSite(choices, {
    layout: [['1: { at: "160,0", faces: right', '1: { shunt: true, at: "160,0", faces: right']],
  });

  test('a route is set by calling its points, seeing them detected, and then calling its signal', async () => {
    const rig = await rigFor(site);
    expect(site.links[0].bits.filter(({ name }) => /RSR|NLR/.test(name))).toEqual([]);
    let lieWhenCalled;
    const { onControl } = rig.simulation;
    rig.simulation.onControl = (bit, high) => {
      if (bit.name === '1_CALL' && high) lieWhenCalled = rig.view('101').state.lie;
      onControl(bit, high);
    };
    const outcomes = rig.submit('route.set', '1-5');
    await rig.clock.run(1000);
    expect(await rig.give('points.normal', '101')).toBe('refused: 101 points are being called for route 1-5');
    expect(await rig.outcome(outcomes)).toBe('confirmed: Route 1-5 set');
    expect([lieWhenCalled, pulses(rig, /./)]).toEqual(['reverse', ['101(R)R', '1_CALL', '101(C)R']]);
    expect(['1-3', '1-5', '1-5(S)'].map((id) => rig.view(id).state.set)).toEqual([false, true, false]);
    expect(logged(rig)).toContain('pat, by entrance-exit emulation: Key reverse 101');
    expect(await rig.give('route.cancel', '1-5')).toBe('confirmed: Route 1-5 cancelled');
    await rig.give('points.reverse', '101');
    expect(await rig.give('route.set', '1-5(S)')).toBe('confirmed: Route 1-5(S) set');
    expect([rig.view('1').state.aspect, rig.view('101').state.keyed]).toEqual(['shunt', 'reverse']);
  });

  test.each([
    ['its points stick', (rig) => rig.fail('obstructed', '101'), /not detected reverse. The signal was not called/],
    ['it is cancelled', (rig) => rig.give('route.cancel', '1-5'), /Overtaken by "Cancel route"/],
    ['a block is put in its way', (rig) => rig.give('block.apply', 'LT'), /Track LT is blocked.*not called/],
  ])('the signal is never called if %s, and the key is put back', async (_, cause, why) => {
    const rig = await rigFor(site);
    if (/stick/.test(_)) cause(rig);
    const outcomes = rig.submit('route.set', '1-5');
    await rig.clock.run(500);
    await cause(rig);
    expect(await rig.outcome(outcomes)).toMatch(why);
    expect([pulses(rig, /CALL/), rig.view('101').state.keyed]).toEqual([[], 'centre']);
  });

  test('a route whose points lose detection can still be cancelled', async () => {
    const rig = await rigFor(site);
    await rig.give('route.set', '1-5');
    rig.fail('undetected', '101');
    await rig.clock.run(1500);
    expect(rig.alarms()).toEqual(['101 points lost detection under route 1-5']);
    expect(await rig.give('route.cancel', '1-5')).toMatch(/^confirmed/);
    expect(rig.simulation.interlocking.set.size).toBe(0);
  });
});

describe('an emergency shunt that Signaldesk holds', () => {
  const files = (routes) => ({
    layout: [['1: { at: "160,0"', '1: { shunt: true, at: "160,0"']],
    equipment: [`ESF: { type: emergencyShunt, routes: ${routes} }`],
  });

  test.each(['microlok', 'ssi'])('lets its route be set once, for 30 s, on a %s', async (system) => {
    const site = grownSite(system, files('1-3(S)'));
    expect(site.links[0].bits.filter(({ name }) => name.includes('ESF'))).toEqual([]);
    const rig = await rigFor(site);
    const refused = 'refused: Request emergency shunt ESF first';
    expect(await rig.give('route.set', '1-3(S)')).toBe(refused);
    expect(await rig.give('shunt.request', 'ESF')).toBe('confirmed: Emergency shunt ESF is enabled for 30 s');
    expect(await rig.give('route.set', '1-3(S)')).toBe('confirmed: Route 1-3(S) set');
    await rig.give('route.cancel', '1-3(S)');
    expect(await rig.give('route.set', '1-3(S)')).toBe(refused);
    await rig.give('shunt.request', 'ESF');
    await rig.clock.run(29_000);
    expect(rig.view('ESF').state.levels.enabled).toBe(true);
    await rig.clock.run(1100);
    expect(await rig.give('route.set', '1-3(S)')).toBe(refused);
  });

  test('guards only shunt routes', () => {
    const good = grownFiles('microlok', files('1-3(S)'));
    expect(messagesOf({ ...good, 'layout.yaml': good['layout.yaml'].replace('1-3(S)', '1-3') })).toEqual([
      'error: ESF: 1-3 is not a shunt route',
    ]);
  });
});

describe('all signals to stop', () => {
  test('cancels, replaces and ends fleeting in one area alone, and nothing is set until working is resumed', async () => {
    const rig = await rigFor(demo);
    for (const [name, target] of [
      ['route.set', '1-5'],
      ['fleet.on', '1'],
      ['route.set', '5-11'],
      ['reclear.on', '5'],
      ['route.set', '21-25'],
    ])
      await rig.give(name, target);
    const racing = rig.submit('route.set', '8-12');
    await rig.clock.run(50);
    expect(await rig.give('area.stop', 'AJ')).toBe('confirmed: All signals in Aldermoor Junction are at stop');
    expect(await rig.outcome(racing)).toMatch(/^failed/);
    await rig.clock.run(6000);
    const off = rig.control.railway
      .objects()
      .flatMap(({ id, state }) => (state.aspect && !['stop', 'fixed'].includes(state.aspect) ? id : []));
    expect(off).toEqual(['A13', '21', 'A26']);
    expect(rig.view('1').state.fleeting ?? rig.view('5').state.reclearing).toBe(false);
    expect(await rig.give('route.set', '1-5')).toBe('refused: All signals in Aldermoor Junction are held at stop');
    await rig.give('area.resume', 'AJ');
    expect([rig.view('A1').state.replaced, await rig.give('route.set', '1-5')]).toEqual([
      true,
      'confirmed: Route 1-5 set',
    ]);
  });

  test('overtakes a signal that is being restored, and then lets nothing clear one', async () => {
    const rig = await rigFor(demo);
    await rig.give('signal.replace', 'A1');
    await rig.give('override.signalsOn', 'OVR');
    await rig.clock.run(1100);
    rig.submit('signal.restore', 'A1');
    await rig.clock.run(8);
    for (const area of ['AJ', 'TW']) await rig.give('area.stop', area);
    await rig.clock.run(2000);
    expect(rig.view('A1').state.aspect).toBe('stop');
    for (const [name, target] of [
      ['signal.restore', 'A1'],
      ['reclear.on', '5'],
      ['override.normal', 'OVR'],
      ['override.auto', 'OVR'],
    ])
      expect(await rig.give(name, target)).toMatch(/^refused: All signals in .* are held at stop/);
  });

  test('says which signals it could not put to stop', async () => {
    const rig = await rigFor(demo);
    await rig.give('route.set', '31-33');
    rig.fail('deaf', 'branch');
    expect(await rig.give('area.stop', 'KE')).toBe('failed: The desk can set no route in Kestle. NOT at stop: 31');
    await rig.give('route.set', '21-25');
    rig.fail('silent', 'thornwick');
    await rig.clock.run(4000);
    expect(await rig.give('area.stop', 'TW')).toBe(
      'confirmed: All controlled signals in Thornwick are at stop. Automatic, and NOT held at stop: A13, A26. Override OVR proves SIGNALS ON',
    );
    expect(rig.simulation.aspects.of(rig.simulation.network.find('21'))).toBe('red');
  });
});
