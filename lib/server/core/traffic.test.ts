import { expect, test } from 'vitest';
import { loadSite } from '../../site/read/folder';
import { hasData } from '../../testing/data';
import { importedSite } from '../../testing/loaded';
import { DEMO, LAYOUTS, WANDOO } from '../../testing/sites';
import { trafficOn } from '../../testing/traffic';

/** `npm run prove` takes Liverpool Street through its morning peak. */
const HOURS = import.meta.env.MODE === 'long' ? 5 : 1;
/** How long a description may lag its train: `confirmMs`, the tracks' pick-up and a poll. */
const LAG_S = 8;

/**
 * Judges the describer by where the simulator's trains really are. A description must be at the signal that its train is
 * running towards, or at the one that it last ran towards if it has changed ends and passed none since.
 */
function judgeOf({ simulation, control }, site) {
  const hasBerth = ({ id }) => site.berths.some(({ signal }) => signal === id);
  const frontOf = (id) => site.berths.find(({ queue }) => queue.includes(id))?.id ?? id;
  const known = new Map();
  const judge = { wrong: [], steps: 0 };
  judge.look = () => {
    const { nowS } = simulation.traffic.world;
    const shown = control.railway.parts.berths.trains();
    for (const { description, train } of simulation.traffic.plans) {
      const ahead = train.wayAhead(hasBerth).signal?.id;
      const seen = known.get(description) ?? { right: [ahead], rightS: nowS, steps: [] };
      const turned = seen.steps.includes(train.head ^ 1);
      if (ahead !== undefined && !seen.right.includes(ahead)) {
        seen.right = turned || seen.turned ? [...seen.right, ahead] : [ahead];
        judge.steps++;
      } else if (turned) seen.right = [...seen.right.filter((id) => id !== ahead), ahead];
      seen.turned = ahead === undefined && (turned || seen.turned);
      seen.steps = [...train.steps];
      seen.lastS = nowS;
      known.set(description, seen);
      const at = shown.filter((each) => each.description === description).map(({ id }) => frontOf(id));
      if ((at.length === 1 && seen.right.includes(at[0])) || ahead === undefined) seen.rightS = nowS;
      if (nowS - seen.rightS > LAG_S)
        judge.wrong.push(`${nowS} s: ${description} is shown at [${at}], not ${seen.right}`);
    }
    for (const { id, description, doubt } of shown) {
      // Where one train comes in on the heels of another's going out, the last track never clears between them.
      const { ends, track } = site.berths.find((berth) => berth.id === id);
      if (ends && simulation.trackside.under.has(track) && known.has(description)) known.get(description).lastS = nowS;
      if (doubt || !(nowS - known.get(description)?.lastS <= 2 * LAG_S))
        judge.wrong.push(`${nowS} s: ${description} at ${id} has no train`);
    }
  };
  return judge;
}

for (const [name, available, load, least] of [
  ['the demo', true, async () => loadSite(DEMO), 50],
  ['Wandoo', true, async () => loadSite(WANDOO), 5],
  ['the Waterloo & City line', hasData, () => importedSite(LAYOUTS.drain), 2],
  ['Liverpool Street', hasData, () => importedSite(LAYOUTS.liverpool), 10],
]) {
  test.skipIf(!available)(
    `in fault-free traffic on ${name}, every description stays with its train, and nothing dangerous is alarmed`,
    { timeout: HOURS * 300_000 },
    async () => {
      const site = await load();
      const traffic = trafficOn(site);
      const judge = judgeOf(traffic, site);
      for (let second = 0; second < HOURS * 3600; second++) {
        traffic.work(1);
        judge.look();
        if (second % 60 === 0) await new Promise(setImmediate);
      }
      expect(judge.wrong.slice(0, 5)).toEqual([]);
      expect(traffic.alarms.filter(({ priority }) => priority !== 'low')).toEqual([]);
      expect(traffic.simulation.traffic.departed.length).toBeGreaterThan(least);
      expect(judge.steps).toBeGreaterThan(2 * least);
    },
  );
}
