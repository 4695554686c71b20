import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { onFreePorts, running } from '../support/processes';
import { transportFor } from '../../lib/field/transports';
import { emptyMemory } from '../../lib/railway/journal/memory';
import { loadSite } from '../../lib/site/read/folder';
import { rigFor } from '../../lib/testing/rig';
import { LOOP, scratch, writeFiles } from '../../lib/testing/sites';
import { systemClock } from '../../lib/util/time/clock';
import { Control } from '../../lib/server/core/control';

test.each([-3_600_000, 3_600_000])(
  'a clock step of %i ms is logged, and changes no pulse, integrity or alarm',
  async (byMs) => {
    const rig = await rigFor(loadSite(LOOP));
    const outcomes = rig.submit('route.set', '1-3');
    await rig.clock.run(400);
    rig.clock.wallOffset += byMs;
    await rig.clock.run(5000);
    expect(await rig.outcome(outcomes)).toMatch(/^confirmed/);
    const [on, off, more] = rig.received.filter(({ name }) => name === '1-3RSR');
    expect([Math.round((off.at - on.at) / 100), more]).toEqual([10, undefined]);
    expect(rig.entries().filter(({ type }) => type === 'clockStep')).toEqual([{ type: 'clockStep', byMs }]);
    expect([rig.alarms(), rig.entries().filter(({ status }) => status === 'failed')]).toEqual([[], []]);
  },
);

test('a cold start in which each first image holds the event loop for long fails no link', async () => {
  const names = Array.from({ length: 40 }, (_, at) => `L${at}`);
  const list = (line) => names.map((name) => `  ${name}: { ${line(name)} }\n`).join('');
  const link = (name) =>
    `system: microlok, naming: microlok, tcp: "127.0.0.1:1", standby: none, bits: ${name}.csv, firstBit: 1`;
  const folder = writeFiles(scratch(cleanUp), {
    'site.yaml': `format: 1\nname: Many\nlinks:\n${list(link)}interlockings:\n${list((name) => `link: ${name}, stations: 1, layout: ${name}.yaml`)}`,
    ...Object.fromEntries(
      names.flatMap((name, at) => [
        [`${name}.yaml`, `tracks:\n  ${name}T: { draw: "0,${at * 50} 100,${at * 50}" }\n`],
        [`${name}.csv`, `station,direction,bit,name\n1,indication,1,${name}TKR\n`],
      ]),
    ),
  });
  await running(['simulate', await onFreePorts(folder), '--no-trains'], cleanUp);
  const control = new Control({
    site: loadSite(folder),
    restored: { memory: emptyMemory(), seq: 0 },
    disk: { write: async () => undefined, close: async () => undefined },
    clock: systemClock,
    openTransport: transportFor,
  });
  cleanUp(() => control.stop());
  const failures = [];
  control.recorder.onEntry(({ event }) => {
    if (event.type !== 'station') return;
    if (event.status === 'failed') failures.push(event);
    else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 70);
  });
  control.start();
  await control.ready;
  expect([failures, control.railway.alarms()]).toEqual([[], []]);
});
