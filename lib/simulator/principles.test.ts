/** Numbers in the titles are sections of the interlocking principles. */
import { describe, expect, test } from 'vitest';
import { loadSite } from '../site/read/folder';
import { panelFor } from '../testing/panel';
import { copySite, DEMO, editFile, WANDOO } from '../testing/sites';
import { approachClearingS, Times } from './interlocking/times';

const wandoo = loadSite(WANDOO);

function at(site = wandoo) {
  const panel = panelFor(site);
  const { simulation } = panel;
  const { network, interlocking, aspects, trackside } = simulation;
  const act = (action, target, more = {}) => expect(simulation.act({ action, target, ...more })).toBeUndefined();
  return Object.assign(panel, {
    act,
    fail: (fault, target) => act('fail', target, { fault }),
    mend: (fault, target) => act('restore', target, { fault }),
    set(...ids) {
      for (const id of ids) panel.press(id, 'request');
      panel.run(4);
    },
    key: (id, to) => panel.control(id, { normal: to === 'normal', centre: to === 'centre', reverse: to === 'reverse' }),
    isSet: (id) => interlocking.isSet(network.get('route', id)),
    free: (id) => interlocking.available(network.get('route', id)),
    shows: (...ids) => ids.map((id) => aspects.of(network.get('signal', id))).join(' '),
    lie: (id) => trackside.detected(id),
    /** The whole seconds until something is so. */
    until(done, limit = 2000) {
      let seconds = 0;
      for (; seconds < limit && !done(); seconds++) panel.run(1);
      return seconds;
    },
  });
}

function changed(onTestFinished, file, ...replacements) {
  const folder = copySite(WANDOO, onTestFinished);
  editFile(`${folder}/${file}`, ...replacements);
  return loadSite(folder);
}

describe('2: aspects', () => {
  test('a repeater shows caution for a signal at stop, and clear for one that is off', () => {
    const p = at();
    expect(p.shows('A7', 'R21', '31')).toBe('green yellow red');
    p.set('31-33', '33-37', '37-EAST');
    expect(p.shows('R21', '31', '33')).toBe('green green green');
  });

  test('a diverging route shows caution, and so does the signal in rear of it', () => {
    const p = at(loadSite(DEMO));
    p.set('1-5', '5-11');
    expect(p.shows('A1', '1', '5')).toBe('green green yellow');
    for (const id of ['1-5', '5-11']) p.press(id, 'cancel');
    p.set('1-3', '3-11');
    expect(p.shows('A1', '1')).toBe('yellow yellow');
  });

  test('with less than braking distance to a signal at stop, caution starts one signal sooner', ({
    onTestFinished,
  }) => {
    for (const [site, shown] of [
      [wandoo, 'yellow yellow red'],
      [changed(onTestFinished, 'site.yaml', ['gauge: dual }', 'gauge: dual, brakingMs2: 0.8 }']), 'green yellow red'],
    ]) {
      const p = at(site);
      p.set('31-33', '33-37');
      expect(p.shows('31', '33', '37')).toBe(shown);
    }
  });

  test('a ground shunt within a main route clears with it, and is proved by it', () => {
    const p = at();
    p.set('32-34');
    expect(p.shows('32', '52')).toBe('yellow shunt');
    p.fail('lamp', '52');
    expect(p.shows('32')).toBe('red');
  });

  test('a ground shunt does not clear for a train of its own while the main signal over it is at stop', () => {
    const p = at();
    p.act('add-train', '52');
    p.set('32-34');
    expect([p.isSet('32-34'), p.shows('32', '52')]).toEqual([true, 'red red']);
  });

  test('a main signal is replaced by the first wheel, and a shunt by the last', () => {
    const p = at();
    p.set('52-34(S)', '41-MINE');
    for (const track of ['JC', 'MN', 'JBT', 'MX']) p.occupy(track);
    expect(p.shows('41', '52')).toBe('red shunt');
    p.occupy('JC', false);
    expect(p.shows('52')).toBe('red');
  });
});

describe('4: the data link', () => {
  test('a single line signal reverts 30 s after it fails, and others after 30 min', () => {
    const p = at();
    p.set('3-A7', '37-EAST');
    p.polling = false;
    const staleS = wandoo.links[0].poll.staleMs / 1000;
    expect(p.until(() => !p.isSet('3-A7')) - staleS).toBeCloseTo(30, -0.5);
    expect(p.until(() => !p.isSet('37-EAST'))).toBe(1770);
  });

  test('a signal with a train approaching is left for that train', () => {
    const p = at();
    p.set('3-A7');
    p.occupy('WM');
    p.polling = false;
    p.run(60);
    expect(p.shows('3')).not.toBe('red');
  });
});

describe('5: approach locking', () => {
  const heldS = (p, route) => {
    p.press(route, 'cancel');
    return p.until(() => !p.isSet(route));
  };

  test('it releases at once with nothing approaching, and otherwise after the time for its approach', () => {
    const p = at();
    p.set('31-33');
    expect(heldS(p, '31-33')).toBe(0);
    p.set('31-33');
    p.occupy('S4');
    // 2,800 m to the signal in rear and 1,000 m of that signal's berth.
    expect(heldS(p, '31-33')).toBe(330);
  });

  test.each(['normal', 'reverse'])('its time is the same with points behind the train %s', (lie) => {
    const p = at();
    p.key('11', lie);
    p.set('3-A7');
    p.occupy('WM');
    expect(heldS(p, '3-A7')).toBe(240);
  });

  test('a when-operated signal always runs its time', () => {
    const p = at();
    p.set('32-34');
    expect(heldS(p, '32-34')).toBe(120);
  });

  test("a signal's own time overrides the table", ({ onTestFinished }) => {
    const p = at(
      changed(onTestFinished, 'jarrah.yaml', ['whenOperated: true', 'whenOperated: true, approachLockS: 75']),
    );
    p.set('32-34');
    expect(heldS(p, '32-34')).toBe(75);
  });

  test('a train that passes the signal releases it, and one failed track does not', () => {
    const p = at();
    p.set('31-33');
    for (const track of ['S5', 'JAT']) p.occupy(track);
    p.press('31-33', 'cancel');
    p.occupy('JAT', false);
    expect(p.isSet('31-33')).toBe(true);
    for (const track of ['JAT', 'JM']) p.occupy(track);
    p.occupy('JAT', false);
    expect(p.isSet('31-33')).toBe(false);
  });
});

test('the tables give their times at the edges of their rows', () => {
  const times = new Times({ gauge: 'narrow' });
  const locking = (lengthM) =>
    times.approachLockS({ type: 'main' }, { class: 'main' }, undefined, { lengthM, rearM: 1 });
  expect([1600, 1601, 2900, 6000].map(locking)).toEqual([150, 180, 240, 480]);
  expect([200, 201, 1000, 2600, 8000].map((lengthM) => times.routeReleaseS({ lengthM }))).toEqual([
    45, 50, 85, 160, 400,
  ]);
  expect([500, 600, 700, 1000].map(approachClearingS)).toEqual([0, 3, 8, 23]);
});

describe('6: routes', () => {
  test('a train is timed to a stand, and then its overlap is released', () => {
    const p = at();
    p.set('31-33');
    p.act('add-train', '31', { to: 'JM' });
    p.until(() => p.simulation.trackside.occupied('JM'));
    expect(p.until(() => !p.simulation.interlocking.locks.has('JM'))).toBeGreaterThanOrEqual(80);
    expect(p.simulation.traffic.world.nowS).toBeLessThan(140);
  });

  test('trailing points in an overlap are set and locked with the route', () => {
    const p = at();
    p.set('32-36');
    expect([p.lie('21'), p.simulation.interlocking.pointsLocked('21'), p.free('31-33')]).toEqual([
      'reverse',
      true,
      false,
    ]);
  });

  test('a shunt route has an overlap only where the site gives it one', () => {
    const overlap = (site, id) => site.objects.find((def) => def.id === id).overlap;
    expect([overlap(wandoo, '1-3(S)'), overlap(loadSite(DEMO), '3-11(S)')]).toEqual([['WBT'], []]);
  });

  test('a route into a loop is approach cleared, unless the signal beyond is off', () => {
    const p = at();
    p.set('1-3');
    expect(p.shows('1')).toBe('red');
    p.fail('occupied', 'WW');
    expect(p.until(() => p.shows('1') !== 'red')).toBe(43);
    const through = at();
    through.set('1-3', '3-A7');
    expect(through.shows('1')).not.toBe('red');
  });

  test('with a train coming the other way, the points beyond a loop are set away from the main line', () => {
    const p = at();
    p.set('34-A8', '1-3');
    expect([p.isSet('1-3'), p.lie('12'), p.simulation.interlocking.pointsLocked('12')]).toEqual([
      true,
      'reverse',
      true,
    ]);
  });

  test('a route into another interlocking needs the link between them', () => {
    const p = at();
    p.set('3-A7');
    p.fail('vital', 'JA');
    expect([p.shows('3'), p.free('1-5')]).toEqual(['red', false]);
    p.mend('vital', 'JA');
    expect(p.shows('3')).not.toBe('red');
  });
});

describe('7: single lines', () => {
  function withTrainInFarHalf(site) {
    const p = at(site);
    p.set('3-A7');
    p.act('add-train', '3');
    p.until(() => p.simulation.trackside.occupied('S5'));
    p.set('3-A7');
    return p;
  }

  test('a permissive line takes a following train, and no opposing one', () => {
    const p = withTrainInFarHalf(wandoo);
    expect([p.shows('3'), p.free('34-A8')]).toEqual(['yellow', false]);
  });

  test('an absolute line takes one train', ({ onTestFinished }) => {
    const p = withTrainInFarHalf(changed(onTestFinished, 'wandoo.yaml', [', permissive: true', '']));
    expect(p.shows('3')).toBe('red');
  });

  test('a direction override frees a direction that a failed track holds', () => {
    const p = at(loadSite(DEMO));
    p.set('9-31');
    p.occupy('BC');
    p.press('9-31', 'cancel');
    p.press('BRANCH_DO', 'set');
    expect(p.until(() => p.free('32-14'))).toBe(11);
  });

  test('a half pilot key holds the signals at its own end only', () => {
    const p = at();
    p.fail('indicate', 'HPS1.inLock');
    p.set('3-A7');
    expect(p.shows('3')).toBe('red');
    p.press('3-A7', 'cancel');
    p.set('34-A8');
    expect(p.shows('34')).not.toBe('red');
  });
});

test.each([
  ['narrow', true],
  ['standard', false],
])('8: a signal on to narrow gauge, for a %s gauge train', (gauge, clears) => {
  const p = at();
  p.set('33-37', '37-FOREST');
  expect(p.shows('37')).toBe('red');
  p.press('33-37', 'cancel');
  p.act('add-train', '33', { gauge });
  p.set('33-37');
  p.until(() => p.simulation.trackside.occupied('JC'), 100);
  expect(p.shows('37') !== 'red').toBe(clears);
});

test('8: a train does not take the gauge of a stranger beside it', () => {
  const p = at();
  p.act('add-train', '33', { gauge: 'narrow' });
  p.act('authorise', '1');
  p.until(() => p.simulation.trackside.occupied('JBT'));
  p.act('stop-train', '1');
  p.run(10);
  p.act('reverse-train', '1');
  p.act('add-train', '37', { gauge: 'standard' });
  p.set('37-FOREST');
  expect([p.isSet('37-FOREST'), p.shows('37')]).toEqual([true, 'red']);
});

describe('9: points', () => {
  test('a key turned while they are locked does not move them when they come free', () => {
    const p = at();
    p.occupy('JD');
    p.key('23', 'reverse');
    p.occupy('JD', false);
    p.run(10);
    expect(p.lie('23')).toBe('normal');
  });

  test('the drive is cut off after 12 s, and does not start again by itself', () => {
    const p = at();
    p.fail('obstructed', '23');
    p.key('23', 'reverse');
    expect(p.until(() => !p.simulation.trackside.machine('23').driving)).toBe(13);
    p.mend('obstructed', '23');
    p.run(20);
    expect(p.lie('23')).toBeUndefined();
    p.key('23', 'normal');
    p.run(4);
    expect(p.lie('23')).toBe('normal');
  });

  test('self-restoring points go normal 20 s after they come free, and others stay', () => {
    const p = at();
    p.set('31-35', '37-FOREST');
    for (const id of ['31-35', '37-FOREST']) p.press(id, 'cancel');
    expect(p.until(() => p.lie('21') !== 'reverse')).toBe(20);
    p.run(60);
    expect([p.lie('21'), p.lie('23')]).toEqual(['normal', 'reverse']);
  });

  test('at start-up, points that are detected stay, and those that are not go normal after 30 s', () => {
    const p = at();
    p.key('23', 'reverse');
    p.run(1);
    p.key('23', 'centre');
    p.fail('power', 'JA');
    p.run(5);
    p.mend('power', 'JA');
    p.run(30);
    expect(p.lie('23')).toBeUndefined();
    p.run(10);
    expect(p.lie('23')).toBe('normal');
  });
});

describe('10 and 11: switchlocks and frames', () => {
  const frame = (p) => p.simulation.lineside.frames.get('SW1');

  test('a release waits for a route, then holds the signals until the frame is back and locked', () => {
    const p = at();
    p.set('34-A8');
    p.control('SW1', { release: 1, lock: 0 });
    p.run(5);
    expect([frame(p).released, p.simulation.act({ action: 'fail', fault: 'thrown', target: 'SW1' })]).toEqual([
      false,
      'SW1 is locked. The signaller must release it first',
    ]);
    p.press('34-A8', 'cancel');
    p.run(1);
    p.fail('thrown', 'SW1');
    p.control('SW1', { release: 0, lock: 1 });
    p.run(1);
    expect([p.shows('A7'), p.free('34-A8')]).toEqual(['red', false]);
    p.mend('thrown', 'SW1');
    p.run(1);
    expect([p.shows('A7'), p.free('34-A8')]).toEqual(['green', true]);
  });

  test('with a train approaching its automatic signal, the release waits 120 s', () => {
    const p = at();
    p.occupy('S2');
    p.control('SW1', { release: 1, lock: 0 });
    expect(p.until(() => frame(p).released)).toBe(120);
  });
});

test.each(['power', 'vital'])('15: a %s failure releases no approach locking and no route', (fault) => {
  const p = at();
  p.set('34-A8', '37-EAST');
  p.occupy('JM');
  p.press('34-A8', 'cancel');
  p.fail(fault, 'JA');
  p.run(10);
  p.mend(fault, 'JA');
  p.run(20);
  expect([p.isSet('34-A8'), p.isSet('37-EAST'), [...p.simulation.interlocking.locks.keys()].sort().join()]).toEqual([
    true,
    true,
    'JAT,JD,JE,JX,S4,S5',
  ]);
});

describe('16: level crossings', () => {
  const warning = (p) => p.simulation.aspects.crossings.some(({ crossing }) => crossing.warning);

  test('it warns for 25 s or more before a train, and not for one that has gone by', () => {
    const p = at();
    p.set('3-A7');
    p.act('add-train', '3');
    p.until(() => warning(p));
    const warnedS = p.until(() => p.simulation.trackside.under.has('SX'));
    expect(warnedS).toBeGreaterThanOrEqual(25);
    expect(warnedS).toBeLessThan(70);
    p.until(() => !p.simulation.trackside.under.has('SX'));
    p.run(4);
    expect([warning(p), p.simulation.trackside.under.has('S3')]).toEqual([false, true]);
  });

  test('it watches every one of its tracks', ({ onTestFinished }) => {
    const p = at(changed(onTestFinished, 'wandoo.yaml', ['tracks: SX', 'tracks: [SX, MX]']));
    p.occupy('MX');
    expect(warning(p)).toBe(true);
  });

  test('a train that is turned back towards it waits for authority', () => {
    const p = at();
    p.act('add-train', 'A7');
    p.act('reverse-train', '1');
    p.run(60);
    expect(p.simulation.status().running).toMatchObject([{ track: 'S3', speedKmh: 0, wantsAuthority: true }]);
  });

  test('a signal close to it stays at stop until it has been warning for long enough', () => {
    const p = at(loadSite(DEMO));
    p.occupy('P4');
    p.run(60);
    expect(warning(p)).toBe(false);
    p.press('9-31', 'request');
    p.until(() => warning(p));
    expect(p.until(() => p.shows('9') !== 'red')).toBeGreaterThan(0);
  });
});
