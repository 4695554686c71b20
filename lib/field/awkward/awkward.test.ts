import { describe, expect, onTestFinished as cleanUp, test } from 'vitest';
import { range } from '../../util/collections';
import { BadDay, faultsFor } from '../../testing/awkward/day';
import { serverInProcess } from '../../testing/awkward/in-process';
import { filesFor, LINKS } from '../../testing/awkward/links';
import { siteOf } from '../../testing/loaded';
import { ManualClock } from '../../testing/manual-clock';
import { scratch } from '../../testing/sites';

/** `npm run prove:field` makes it over 10,000 faults. `SEEDS=7,8` repeats those days. */
const LONG = import.meta.env.MODE === 'long';
const SEEDS = process.env.SEEDS?.split(',').map(Number) ?? (LONG ? range(1, 15) : [1]);
const FAULTS = LONG || process.env.SEEDS ? 100 : 20;

describe.each(Object.entries(LINKS))('on %s', (_, link) => {
  test.each(SEEDS)(`bad day %i, of ${FAULTS} faults, shows nothing stale and moves nothing unasked`, async (seed) => {
    const [site, clock] = [siteOf(filesFor(link, 1)), new ManualClock()];
    const day = new BadDay(link, seed * 10, clock, site.links[0].poll);
    const server = serverInProcess(site, day.line, clock, scratch(cleanUp));
    await day.run(server, faultsFor(seed * 10, FAULTS));
    server.kill();
    expect(day.judge.breaches, day.story.slice(-40).join('\n')).toEqual([]);
    expect(day.confirmed).toBeGreaterThan(FAULTS);
  });
});
