import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadSite } from '../../lib/site/read/folder';
import { rigFor } from '../../lib/testing/rig';
import { copySite, DEMO, editFile, scratch, writeFiles } from '../../lib/testing/sites';
import { until } from '../../lib/testing/until';
import { clientOf, signIn } from '../support/client';
import { running, signaldesk } from '../support/processes';

const demo = loadSite(DEMO);

test('an exercise hides its faults from the trainee, and its debrief outlives the demo', async ({ onTestFinished }) => {
  const data = scratch(onTestFinished);
  const server = await running(['demo', '--port', '0', '--data', data, '--no-trains'], onTestFinished);
  const as = async (role) => clientOf(server.url, await signIn(server.url, role), onTestFinished);
  const [instructor, trainee] = [await as('instructor'), await as('signaller')];
  expect(await trainee.get('simulation/debrief')).toEqual({ error: 'No exercise has been run' });
  expect((await fetch(`${server.url}/api/v1/simulation/debrief`)).status).toBe(401);

  await instructor.simulate({ action: 'start-exercise', target: 'axle-counter', seed: 1 });
  await instructor.simulate({ action: 'speed', factor: 20 });
  await until('the message', async () => (await trainee.get('simulation')).exercise.cues.length > 0);
  await trainee.simulate({ action: 'speed', factor: 0 });
  const [seen, known] = [await trainee.get('simulation'), await instructor.get('simulation')];
  expect([seen.faults, seen.autoSignaller, JSON.stringify(seen.exercise.cues).includes('miscount')]).toEqual([
    [],
    false,
    false,
  ]);
  expect(known.faults).toEqual([{ fault: 'miscount', target: 'DL-AC' }]);
  expect(await trainee.simulate({ action: 'restore', fault: 'miscount', target: 'DL' })).toEqual({
    refusal: 'During an exercise, only the instructor can do that',
  });
  expect(await trainee.get('simulation/debrief')).toEqual({ error: 'The exercise has not ended' });
  expect(await trainee.get('log')).toEqual({ error: 'During an exercise, only the instructor can read that' });

  const { id } = await until('the alarm', async () => (await trainee.get('alarms'))[0]);
  await trainee.give('alarm.acknowledge', id);
  expect(await trainee.give('reset.prepare', 'DM-AC')).toMatch(/^refused/);
  for (const name of ['sweep.apply', 'reset.prepare']) expect(await trainee.give(name, 'DL-AC')).toMatch(/^confirmed/);
  await trainee.simulate({ action: 'end-exercise' });
  const report = await trainee.get('simulation/debrief');
  expect(report).toMatchObject({
    seed: 1,
    alarms: [{ message: 'Axle counter DL has failed', acknowledgedS: expect.any(Number) }],
    refused: [{ user: 'signaller', command: 'Preparatory reset DM-AC' }],
    expected: [
      { afterS: expect.any(Number) },
      { command: 'Preparatory reset DL-AC', afterS: expect.any(Number) },
      { command: 'Remove sweep DL-AC' },
    ],
    result: { incidents: [] },
  });

  expect(await instructor.simulate({ action: 'start-exercise', target: 'link' })).toEqual({
    refusal: 'First have the signaller take off DL-AC (sweep applied)',
  });
  await trainee.simulate({ action: 'restart' });
  expect(await trainee.get('simulation')).toMatchObject({ autoSignaller: true, speed: 1, faults: [] });
  await server.stop('SIGTERM');
  expect(JSON.parse(signaldesk(['debrief', '--data', data, '--json']).stdout)).toEqual([report]);
  expect(signaldesk(['debrief', '--data', data]).stdout).toMatch(
    /^Axle counter failure and sweep, seed 1.*Refused commands: 1 refused/s,
  );
  expect(signaldesk(['debrief', '--data', join(data, 'none')])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('There is no journal'),
  });
});

/** `npm run prove` tries them all. */
const SEEDS = import.meta.env.MODE === 'long' ? [1, 2, 5] : [1];
const ways = { 'worksite 1': ['1-5', '1-3'], 'worksite 10': ['10-6', '10-8'], 'points 1': ['1-3', '1-5'] };

// The routes that a good signaller would set, through the server's own checks, with every expected command given on cue.
test.each(demo.simulation.exercises.flatMap(({ name }) => SEEDS.map((seed) => [name, seed])))(
  '%s, seed %i, can be worked to its end in its time',
  async (name, seed) => {
    const rig = await rigFor(demo);
    const { simulation } = rig;
    simulation.act({ action: 'start-exercise', target: name, seed });
    simulation.act({ action: 'speed', factor: 5 });
    const [due, outcomes] = [[], []];
    let status;
    for (let heard = 0; !(status = simulation.status()).exercise.result; await rig.clock.run(500)) {
      due.push(...status.exercise.cues.slice(heard).flatMap(({ expects }) => expects));
      heard = status.exercise.cues.length;
      const swept = [...simulation.trackside.counters.values()].every(({ count }) => count === 'sound');
      if (due[0] && (swept || due[0].name !== 'sweep.remove'))
        outcomes.push(await rig.give(due[0].name, due.shift().target, { reason: 'Asked for' }));
      for (const id of simulation.wantedRoutes()) rig.submit('route.set', id);
      for (const { id, train } of simulation.traffic.plans) {
        if (train.heldAt && simulation.aspects.heldForSweep(train.heldAt))
          simulation.act({ action: 'authorise', target: String(id) });
        // With one platform out of reach, the other is used.
        const [given, other] = ways[`${name} ${train.heldAt?.id}`] ?? [];
        if (other && train.standingS > 20)
          for (const command of [
            ['route.cancel', given],
            ['route.set', other],
          ])
            rig.submit(...command);
      }
    }
    expect(outcomes.filter((outcome) => !outcome.startsWith('confirmed'))).toEqual([]);
    const { trains, incidents } = status.exercise.result;
    expect([
      outcomes.length > 0 && due.length === 0,
      trains.filter(({ ended }) => ended !== 'completed'),
      incidents,
    ]).toEqual([true, [], []]);
  },
);

describe('check names the line of a fault in', () => {
  const timetable =
    'format: 1\nstart: 06:00\ntrains:\n  - { at: 06:01, service: A, from: DA }\nservices:\n  A: { calls: [{ track: P2, depart: 06:05 }] }\n';
  test.for([
    ['exercises/points.yaml', 'obstructed 103', 'obstructed 999', /points.yaml:\d+: error: .*999/],
    [
      'exercises/points.yaml',
      'obstructed 103',
      'jammed 103',
      /points.yaml:\d+: error: .*must be a fault and its target/,
    ],
    ['exercises/points.yaml', 'block.apply 103', 'route.set 103', /103 has no command route.set/],
    ['exercises/points.yaml', '6:00-6:30', '16:00', /it comes when the exercise has ended/],
    ['exercises/points.yaml', 'format: 1', 'format: 2', /points.yaml:1: error: .*format/],
    [
      'exercises/link.yaml',
      'restore: [cut thornwick,',
      'restore: [cut branch, cut thornwick,',
      /needs as many: 2, not 3/,
    ],
    ['exercises/points.yaml', 'name: 2D22', 'name: 6G20', /there is already a train 6G20/],
    ['exercises/points.yaml', 'block.apply 103', 'route.set 1 5', /not "route.set 1 5"/],
    ['timetable.yaml', 'track: P2', 'track: P9', /timetable.yaml:6: error: .*there is no track P9/],
    ['timetable.yaml', '06:01', '6.01', /timetable.yaml:4: error: .*must be a time of day/],
    ['timetable.yaml', 'from: DA', 'from: DC', /timetable.yaml:4: error: .*DC is not at one/],
  ])('%s, with %s as %s', ([file, from, to, message], { onTestFinished }) => {
    const folder = writeFiles(copySite(DEMO, onTestFinished), { 'timetable.yaml': timetable });
    editFile(join(folder, 'site.yaml'), ['exercises:', 'timetable: timetable.yaml\nexercises:']);
    editFile(join(folder, file), [from, to]);
    expect(() => loadSite(folder)).toThrow(message);
  });
});
