import { expect, test } from 'vitest';
import { loadSite } from '../site/load';
import { hasData } from '../testing/data';
import { importedSite } from '../testing/loaded';
import { DEMO, LAYOUTS } from '../testing/sites';
import { trafficOn } from '../testing/traffic';

/** `npm run prove` takes Liverpool Street through its morning peak. */
const HOURS = import.meta.env.MODE === 'long' ? 5 : 1;

for (const [name, available, load, least] of [
  ['the demo', true, async () => loadSite(DEMO), 50],
  ['Liverpool Street', hasData, () => importedSite(LAYOUTS.liverpool), 10],
]) {
  test.skipIf(!available)(
    `fault-free traffic on ${name} raises no alarm of a dangerous event`,
    { timeout: HOURS * 300_000 },
    async () => {
      const traffic = trafficOn(await load());
      for (let minute = 0; minute < HOURS * 60; minute++) {
        traffic.work(60);
        await new Promise(setImmediate);
      }
      expect(traffic.simulation.traffic.departed.length).toBeGreaterThan(least);
      expect(traffic.alarms.filter(({ priority }) => priority !== 'low')).toEqual([]);
    },
  );
}
