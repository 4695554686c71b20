import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BadDay, faultsFor } from '../../lib/testing/awkward/day';
import { filesFor, LINKS } from '../../lib/testing/awkward/links';
import { listenFor, serverAsProcess } from '../support/real-process';
import { siteOf } from '../../lib/testing/loaded';
import { scratch, writeFiles } from '../../lib/testing/sites';
import { systemClock as clock } from '../../lib/util/time/clock';

const LONG = import.meta.env.MODE === 'long';
const QUICK = { GENISYS: [['restore', 'twice']], 'Modbus RTU': [['full disk', 'echo']] };
const days = LONG ? Object.keys(LINKS).map((name, at) => [name, faultsFor(at, 30)]) : Object.entries(QUICK);

// Times are judged on the manual clock. Here a busy computer may be late with anything, so only what is plainly false counts.
test.concurrent.for(days)(
  'a real server on %s shows nothing false and moves nothing unasked',
  { timeout: LONG ? 900_000 : 90_000 },
  async ([name, faults], { onTestFinished: cleanUp }) => {
    const folder = scratch(cleanUp);
    const files = filesFor(LINKS[name], await listenFor(() => day.line, cleanUp));
    const { staleMs } = siteOf(files).links[0].poll;
    const day = new BadDay(LINKS[name], 1, clock, { staleMs, slackMs: staleMs, timesPulses: false });
    await day.run(serverAsProcess(writeFiles(join(folder, 'site'), files), folder, cleanUp), faults);
    expect(day.judge.breaches, day.story.slice(-40).join('\n')).toEqual([]);
    expect(day.judge.counts.looks).toBeGreaterThan(0);
    expect(day.confirmed).toBeGreaterThan(0);
  },
);
