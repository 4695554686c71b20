import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkSite } from '../../../site/check';
import { loadSite } from '../../../site/read/folder';
import { panelFor } from '../../../testing/panel';
import { rigFor } from '../../../testing/rig';
import { DEMO, edited } from '../../../testing/sites';
import { toSynchronise } from '../override';

const site = loadSite(DEMO);
const THROUGH = ['21-25', '25-EAST', '22-24', '24-A26'];
const setIn = ({ simulation }) =>
  [...simulation.interlocking.set.values()].flatMap(({ def, cancelled }) => (cancelled ? [] : def.id)).sort();
const aspect = ({ simulation }, id) => simulation.aspects.of(simulation.network.find(id));

describe('the simulated override', () => {
  function field() {
    const panel = panelFor(site);
    const turn = (to) => (
      panel.control('OVR', { signalsOn: to === 'signalsOn', normal: to === 'normal', auto: to === 'auto' }),
      panel.run(1)
    );
    const proved = () => ['SIGS_ON', 'NORMAL', 'AUTO'].filter((name) => panel.bit(`TW_OVR_${name}_KR`));
    const train = (at, to) => expect(panel.simulation.act({ action: 'add-train', target: at, to })).toBeUndefined();
    const until = (what) => {
      for (let left = 1200; !what(); left--) {
        expect(left).toBeGreaterThan(0);
        panel.run(0.25);
      }
    };
    return { panel, turn, proved, train, until };
  }

  test('keeps a through signal off, leaves a main route for its train, restores the rest, and sets each through route as it can', () => {
    const { panel, turn, proved } = field();
    for (const id of ['22-24', '21-23', '61-HSB(S)']) panel.press(id, 'request');
    panel.run(5);
    panel.occupy('DM');
    expect(proved()).toEqual(['NORMAL']);
    panel.control('OVR', { auto: 1 });
    panel.run(5, () => expect(aspect(panel, '22')).not.toBe('red'));
    expect([proved(), setIn(panel)]).toEqual([['AUTO'], ['21-23', '22-24', '24-A26', '25-EAST']]);
    expect(panel.bit('TW_OVR_LOCKED_KR')).toBe(0);

    turn('signalsOn');
    panel.occupy('DM', false);
    panel.run(3);
    turn('auto');
    panel.run(5);
    expect([setIn(panel), panel.bit('TW_OVR_LOCKED_KR')]).toEqual([THROUGH.toSorted(), 1]);
    panel.simulation.act({ action: 'fail', fault: 'undetected', target: '206' });
    expect(panel.bit('TW_OVR_LOCKED_KR')).toBe(0);
  });

  test('latches SIGNALS ON, which holds every controlled signal at stop until the switch is turned again', () => {
    const { panel, turn, proved } = field();
    panel.press('21-25', 'request');
    turn('signalsOn');
    turn(undefined);
    expect([proved(), aspect(panel, '21'), aspect(panel, 'A13')]).toEqual([['SIGS_ON'], 'red', 'yellow']);
    turn('normal');
    expect(aspect(panel, '21')).toBe('yellow');
  });

  test('takes a button only in AUTO, works its routes for every train until it is pulled, and inhibits a conflicting one', () => {
    const { panel, turn, train, until } = field();
    panel.press('LOOP', 'select');
    expect(panel.bit('TW_LOOP_SEL_KR')).toBe(0);
    turn('auto');
    panel.press('LOOP', 'select');
    expect([panel.bit('TW_LOOP_SEL_KR'), panel.bit('TW_LOOP_SET_KR')]).toEqual([1, 0]);
    until(() => panel.bit('TW_LOOP_SET_KR'));
    panel.press('YARD', 'select');
    expect(panel.bit('TW_YARD_SEL_KR')).toBe(0);
    train('A13', 'DT');
    until(() => panel.simulation.traffic.plans.length === 0);
    panel.run(5);
    expect(setIn(panel)).toEqual(['21-23', '22-24', '23-EAST', '24-A26']);
    panel.press('LOOP', 'cancel');
    panel.run(10);
    expect(setIn(panel)).toEqual(THROUGH.toSorted());
  });

  test("sets a one-train button's route for one train, and a preselected one 5 s after that has cleared", () => {
    const { panel, turn, train, until } = field();
    const { interlocking } = panel.simulation;
    turn('auto');
    train('23', 'DT');
    panel.press('LEAVE', 'select');
    panel.press('YARD', 'select');
    const locked = (id) => [...interlocking.settings].some(({ def }) => def.id === id);
    until(() => locked('23-EAST'));
    expect([panel.bit('TW_YARD_SEL_KR'), panel.bit('TW_YARD_SET_KR')]).toEqual([1, 0]);
    until(() => !locked('23-EAST'));
    const clearedMs = interlocking.nowMs;
    until(() => locked('23-HSB(S)'));
    expect([interlocking.nowMs - clearedMs, panel.bit('TW_LEAVE_SEL_KR'), locked('23-EAST')]).toEqual([5000, 0, false]);
  });

  test('keeps at NORMAL the routes that the desk has requested, and drops those that it has not', () => {
    const { panel, turn } = field();
    turn('auto');
    panel.press('21-25', 'request');
    panel.press('22-24', 'cancel');
    expect(setIn(panel)).toEqual(THROUGH.toSorted());
    turn('normal');
    expect([setIn(panel), aspect(panel, '21'), aspect(panel, '22')]).toEqual([['21-25'], 'yellow', 'red']);
  });
});

describe('the desk', () => {
  const panel = (rig) => rig.control.railway.centre.overrides[0];
  const lamps = (rig) => [panel(rig).controlFault, panel(rig).indicationFault];

  test.each([
    ['silent', 'thornwick', 'controls and indications', [true, true]],
    ['deaf', 'thornwick', 'controls', [true, false]],
    ['failed', 'TW_MAIN', 'indications', [false, true]],
  ])('tells control faults from indication faults: %s', async (fault, target, words, lit) => {
    const rig = await rigFor(site);
    rig.fail(fault, target);
    await rig.clock.run(6000);
    expect(lamps(rig)).toEqual(lit);
    expect(
      rig.control.railway.alarms().flatMap(({ message, active }) => (active && /^Remote/.test(message) ? message : [])),
    ).toEqual([`Remote control of Thornwick has failed: ${words}`]);
    expect(await rig.give('override.silence', 'OVR')).toMatch(lit[1] ? /^confirmed/ : /^refused/);
    rig.restore(fault, target);
    await rig.clock.run(3000);
    expect(lamps(rig)).toEqual([false, false]);
  });

  test('silences, goes into override over its own link, and restores normal working in order, through a restart', async () => {
    const rig = await rigFor(site);
    rig.fail('silent', 'thornwick');
    await rig.clock.run(5000);
    await rig.give('override.silence', 'OVR');
    expect(rig.control.railway.alarms().filter(({ acknowledged, active }) => active && !acknowledged)).toEqual([]);
    expect(await rig.give('alternative.select', 'LOOP')).toBe('refused: The override is not at AUTO');
    expect(await rig.give('override.auto', 'OVR')).toBe('confirmed: Override OVR: AUTO is proved');
    expect(await rig.give('alternative.select', 'LOOP')).toMatch(/^confirmed: .*flashes until/);
    expect(await rig.give('alternative.select', 'YARD')).toBe('refused: It conflicts with alternative route LOOP');
    expect(await rig.give('override.normal', 'OVR')).toBe('refused: The remote control is still faulty');

    rig.crash();
    rig.restore('silent', 'thornwick');
    await rig.start();
    await rig.clock.run(5000);
    expect([rig.control.isReady, rig.view('OVR').state.levels.auto]).toEqual([true, true]);
    expect(rig.view('21').lostBecause).toBe('the failure alarm of override OVR is silenced');
    expect(rig.alarms()).toContain('The indications of Thornwick are healthy again');
    expect(await rig.give('override.normal', 'OVR')).toBe('refused: Restore the indications first');
    await rig.give('override.restore', 'OVR');
    expect(await rig.give('route.set', '61-HSB(S)')).toBe('refused: Override OVR is at AUTO');
    expect(await rig.give('route.cancel', '22-24')).toMatch(/^refused: .*in override/);
    const routes = ['22-24', '24-A26', '21-23', '23-EAST'];
    expect(
      toSynchronise(
        site.objects.find(({ id }) => id === 'OVR'),
        rig.control.railway,
      ),
    ).toEqual(routes);
    expect(await rig.give('override.normal', 'OVR')).toBe(`refused: Synchronise ${routes.join(', ')} first`);
    expect(await rig.give('override.synchronise', 'OVR')).toMatch(/^confirmed/);
    expect(await rig.give('override.normal', 'OVR')).toBe('confirmed: Override OVR: NORMAL is proved');
    await rig.clock.run(1000);
    expect([setIn(rig), panel(rig).synchronised]).toEqual([routes.toSorted(), []]);
    expect(await rig.give('route.cancel', '22-24')).toMatch(/^confirmed/);
  });

  test('does not let override set a route over a block of which the interlocking knows nothing', async () => {
    const rig = await rigFor(site);
    await rig.give('block.apply', '25');
    expect(await rig.give('override.auto', 'OVR')).toMatch(/^refused: Route 25-EAST is barred by a block/);
    await rig.give('override.signalsOn', 'OVR');
    rig.fail('indicate', 'OVR.local');
    rig.fail('deaf', 'thornwick');
    await rig.give('block.apply', 'DQ');
    for (const name of ['override.auto', 'override.normal'])
      expect(await rig.give(name, 'OVR')).toMatch(/^refused: Route 25-EAST is barred/);
    rig.restore('deaf', 'thornwick');
    await rig.clock.run(500);
    expect(await rig.give('override.auto', 'OVR')).toMatch(/^confirmed/);
    expect([...setIn(rig), ...toSynchronise(rig.simulation.network.find('OVR'), rig.control.railway)]).not.toContain(
      '25-EAST',
    );
    expect(await rig.give('block.apply', '22')).toMatch(/Override OVR is at AUTO, and will go on setting routes/);
  });

  test('shows the local switch, which SIGNALS ON overrides, and never takes it for its own', async () => {
    const rig = await rigFor(site);
    rig.fail('indicate', 'OVR.local');
    await rig.clock.run(2500);
    expect([rig.alarms(), setIn(rig)]).toEqual([['Override OVR: local switch operated'], THROUGH.toSorted()]);
    rig.crash();
    await rig.start();
    expect(rig.view('OVR').state).toMatchObject({ position: 'normal', levels: { auto: true } });
    expect(await rig.give('override.signalsOn', 'OVR')).toMatch(/^confirmed/);
    expect(aspect(rig, '21')).toBe('red');
  });

  test.each([0, 3000])('puts an area to stop by SIGNALS ON, %i ms after its controls alone have failed', async (ms) => {
    const rig = await rigFor(site);
    await rig.give('route.set', '21-25');
    rig.fail('deaf', 'thornwick');
    await rig.clock.run(ms);
    expect(await rig.give('area.stop', 'TW')).toMatch(/^confirmed: .*OVR proves SIGNALS ON/);
    expect(aspect(rig, '21')).toBe('red');
  });

  test('alarms an area that should be at stop, for as long as its override works it', async () => {
    const rig = await rigFor(site);
    const breached = () => rig.control.railway.alarms().find(({ message }) => /should be held/.test(message));
    await rig.give('area.stop', 'TW');
    await rig.clock.run(6000);
    expect(breached()).toBeUndefined();
    rig.fail('indicate', 'OVR.local');
    await rig.clock.run(8000);
    expect(breached()).toMatchObject({ active: true, message: expect.stringMatching(/OVR is at AUTO/) });
    await rig.give('area.stop', 'TW');
    expect(breached().active).toBe(false);
    expect(await rig.give('override.normal', 'OVR')).toMatch(/^refused: .*held at stop/);
  });

  test('lets a block that was never sent be removed while the link is down, but not one that the interlocking has', async () => {
    const rig = await rigFor(site);
    await rig.give('block.apply', 'DQ');
    rig.fail('silent', 'thornwick');
    await rig.clock.run(5000);
    await rig.give('block.apply', 'UD');
    expect(await rig.give('block.remove', 'DQ')).toMatch(/^refused: Integrity is lost/);
    expect(await rig.give('override.auto', 'OVR')).toMatch(/^refused: .*barred/);
    expect(await rig.give('block.remove', 'UD')).toMatch(/^confirmed/);
    expect(await rig.give('override.auto', 'OVR')).toMatch(/^confirmed/);
    await rig.give('override.signalsOn', 'OVR');
    expect(await rig.give('override.test', 'OVR')).toMatch(/^refused: Signal \w+ cannot be seen/);
  });

  test('fails a switch that is not proved', async () => {
    const rig = await rigFor(site);
    rig.fail('deaf', 'override');
    expect(await rig.give('override.signalsOn', 'OVR')).toBe(
      'failed: Override OVR was switched to SIGNALS ON, but that is NOT proved',
    );
  });

  test('is reminded of the weekly test, and records it only while SIGNALS ON is proved', async () => {
    const rig = await rigFor(site);
    const due = () => rig.control.railway.alarms().some(({ message, active }) => active && /weekly/.test(message));
    const days = async (count) => {
      rig.crash();
      rig.clock.wallOffset += count * 86_400_000;
      await rig.start();
    };
    await days(6.9);
    expect(due()).toBe(false);
    await days(0.2);
    expect([due(), await rig.give('override.test', 'OVR')]).toEqual([true, 'refused: SIGNALS ON must be proved first']);
    await rig.give('override.signalsOn', 'OVR');
    await rig.give('override.test', 'OVR');
    expect(due()).toBe(false);
    await days(6.9);
    expect([due(), panel(rig).tested.by]).toEqual([false, 'pat']);
  });
});

test.each([
  ['serves: TW, stem: TW_OVR', 'serves: TO, stem: TW_OVR', /a link of its own/],
  ['serves: TW, stem: TW_OVR', 'stem: TW_OVR', /serves is missing/],
  ['[21-25,', '[21-25, 21-23,', /21-25 and 21-23 cannot be set together/],
  ['[21-25,', '[1-5,', /route 1-5 is not in TW/],
  ['[21-25,', '[21-99,', /there is no route 21-99/],
])('an override with %s made %s is in error', (from, to, fault) => {
  const read = (file) => {
    const text = readFileSync(join(DEMO, file), 'utf8');
    return Buffer.from(file === 'layout/override.yaml' ? edited(text, [from, to]) : text);
  };
  expect(checkSite(read).problems[0]).toMatchObject({
    file: 'layout/override.yaml',
    line: 2,
    message: expect.stringMatching(fault),
  });
});
