import { describe, expect, test } from 'vitest';
import { loadSite } from '../site/read/folder';
import { panelFor } from '../testing/panel';
import { rigFor } from '../testing/rig';
import { DEMO } from '../testing/sites';

const demo = loadSite(DEMO);

function withTrain(more = {}) {
  const panel = panelFor(demo);
  const { simulation } = panel;
  simulation.restart(false, 1, false);
  expect(simulation.act({ action: 'add-train', target: '1', name: '2D01', to: 'P2', ...more })).toBeUndefined();
  return {
    panel,
    simulation,
    order: (action) => simulation.act({ action, target: '2d01' }),
    train: () => simulation.status().running[0],
  };
}

describe('a train', () => {
  test('is stopped, reversed, started and removed', () => {
    const { panel, order, train } = withTrain();
    panel.press('1-5', 'request');
    panel.run(10);
    expect(order('reverse-train')).toBe('Stop 2D01 first');
    order('stop-train');
    panel.run(30);
    expect(train()).toMatchObject({ speedKmh: 0, track: 'DC', stopped: true });
    order('start-train');
    panel.run(60);
    expect(train()).toMatchObject({ speedKmh: 0, track: 'P2' });
    order('stop-train');
    order('reverse-train');
    panel.run(60);
    expect(train().stopped).toBe(true);
    order('start-train');
    panel.run(60);
    expect(train().doing).toBe('Waiting at signal 4');
    order('remove-train');
    panel.run(2);
    expect([train(), panel.bit('P2KR'), order('stop-train')]).toEqual([undefined, 1, 'There is no train 2d01']);
  });

  test('that is authorised passes one signal at stop, at caution, and stops at the next', () => {
    const { panel, order, train, simulation } = withTrain();
    let fastest = 0;
    order('authorise');
    panel.run(200, () => (fastest = Math.max(fastest, train().speedKmh)));
    expect([train().doing, fastest, simulation.status().incidents]).toEqual(['Waiting at signal 5', 43, []]);
  });

  test('that is sent on to a gang is an incident, and one sent past its stop has missed it', () => {
    const { panel, simulation, train } = withTrain();
    simulation.act({ action: 'fail', fault: 'workers', target: 'P1' });
    panel.press('1-3', 'request');
    panel.run(90);
    expect([simulation.status().incidents.map(({ text }) => text), train().missed]).toEqual([
      ['2D01 ran on to P1, where a gang was working'],
      ['P2'],
    ]);
  });

  test('that passes a signal at danger stops beyond it, and waits for authority', () => {
    const { panel, order, train, simulation } = withTrain();
    order('pass-at-danger');
    panel.run(200);
    expect(train()).toMatchObject({ track: 'DC', speedKmh: 0, wantsAuthority: true });
    expect(simulation.status().incidents.map(({ text }) => text)).toEqual(['2D01 passed signal 1 at danger']);
  });

  test.each([
    [{ target: '1' }, 'Track DB is occupied'],
    [{ target: '5', lengthM: 900 }, 'A train of 900 m does not fit in rear of signal 5'],
    [{ target: '5', name: '2D01' }, 'There is already a train 2D01'],
    [{ target: '5', to: 'NOWHERE' }, 'There is no track NOWHERE'],
    [{ target: '5', gauge: 'narrow' }, 'Track P2 is not narrow gauge'],
    [{ target: 'WEST' }, 'There is no signal WEST'],
  ])('is not added where it cannot be: %j', (where, refusal) => {
    expect(withTrain().simulation.act({ action: 'add-train', ...where })).toBe(refusal);
  });
});

test.each([0, 20])(
  'at a speed of %i, the railway keeps that pace while links and pulses keep real time',
  async (factor) => {
    const rig = await rigFor(demo);
    rig.simulation.act({ action: 'speed', factor });
    const fromS = rig.simulation.status().nowS;
    await rig.clock.run(10_000);
    expect(rig.simulation.status().nowS - fromS).toBeCloseTo(10 * factor, 0);
    expect(rig.alarms()).toEqual([]);
    rig.fail('miscount', 'DL');
    await rig.clock.run(1000);
    // The axle counter takes a reset only if its pulse is of the right length.
    for (const name of ['sweep.apply', 'reset.prepare']) expect(await rig.give(name, 'DL-AC')).toMatch(/^confirmed/);
    expect(rig.simulation.trackside.counters.get('DL').count).toBe('awaitingSweep');
    rig.simulation.act({ action: 'speed', factor });
    await rig.give('sweep.remove', 'DL-AC');
    rig.simulation.act({ action: 'speed', factor });
    expect(rig.simulation.status().incidents).toMatchObject([
      { text: expect.stringMatching(/^Sweep was removed from DL/) },
    ]);
  },
);

test('an exercise says what it could not do, and goes on', () => {
  const train = (name, lengthM) => ({ fromS: 1, toS: 1, train: { name, signal: '5', lengthM, calls: [] } });
  const events = [
    { fromS: 0, toS: 0, fail: [{ fault: 'thrown', target: 'GF1' }] },
    train('Long', 600),
    train('Short', 60),
  ];
  const { simulation, run } = panelFor({
    ...demo,
    simulation: { ...demo.simulation, exercises: [{ name: 'x', seed: 1, lengthS: 60, events }] },
  });
  simulation.act({ action: 'start-exercise', target: 'x' });
  run(5);
  expect(simulation.status()).toMatchObject({
    exercise: { cues: { 0: { happened: expect.stringMatching(/^Not failed: thrown GF1 .*locked/) } } },
    incidents: [{ text: 'Long cannot run. A train of 600 m does not fit in rear of signal 5' }],
    running: [{ name: 'Short' }],
  });
});

describe.each(demo.simulation.exercises.map(({ name }) => name))('the exercise %s', (name) => {
  function unattended(seed, speed) {
    const { simulation, run } = panelFor(demo);
    simulation.act({ action: 'start-exercise', target: name, seed });
    simulation.act({ action: 'speed', factor: speed });
    run(800 / speed);
    const { cues, result } = simulation.status().exercise;
    expect([result.trains.length > 1, simulation.speed]).toEqual([true, 0]);
    return { cues, result };
  }

  test('repeats from its seed at any speed, and differs with another', () => {
    expect(unattended(7, 20)).toEqual(unattended(7, 2));
    expect(unattended(8, 20).cues).not.toEqual(unattended(7, 20).cues);
  });
});
