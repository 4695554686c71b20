/** A made-up journal of the demo site: ten entries a second for eleven days, of which one in a hundred is a command. */
import { join } from 'node:path';
import { signIn } from '../e2e/support/client';
import { addUser, onFreePorts, PASSWORD, running } from '../e2e/support/processes';
import { saveMemory } from '../lib/journal/snapshot';
import { JournalStore } from '../lib/journal/store';
import { emptyMemory, remember } from '../lib/railway/journal/memory';
import { seeded } from '../lib/simulator/random';
import { loadSite } from '../lib/site/read/folder';
import { copySite, DEMO, scratch } from '../lib/testing/sites';
import { range } from '../lib/util/collections';
import { timed } from './measure';

const ENTRIES = 10_000_000;
const BATCH = 20_000;

function fill(path, site, fromMs, random) {
  const store = new JournalStore(path);
  store.begin(site, 'serve');
  const bits = site.links
    .flatMap((link) => link.bits)
    .filter(({ direction, uses }) => direction === 'indication' && uses.length > 0);
  const memory = emptyMemory();
  const opening = [
    { type: 'started', revision: site.revision },
    ...site.links.flatMap(({ id, stations }) =>
      stations.map(({ address }) => ({ type: 'station', link: id, station: address, status: 'up' })),
    ),
  ];
  const entryAt = (seq) => {
    const { link, station, name, uses } = bits[Math.floor(random() * bits.length)];
    const event =
      opening[seq - 1] ??
      (seq % 100 === 0
        ? {
            type: 'command',
            id: seq,
            user: `user${seq % 7}`,
            name: 'block.apply',
            target: uses[0].object,
            from: '127.0.0.1',
          }
        : { type: 'indications', link, station, recall: false, bits: { [name]: seq % 2 } });
    const entry = { seq, at: fromMs + seq * 100, event };
    remember(memory, entry);
    return { entry, objects: [uses[0].object] };
  };
  for (let done = 0; done < ENTRIES; done += BATCH) {
    const entries = range(done + 1, BATCH).map(entryAt);
    // The last has no snapshot, which is the worst case for a restart.
    store.write({
      entries,
      snapshot: done + BATCH < ENTRIES ? { seq: done + BATCH, memory: saveMemory(memory) } : undefined,
    });
  }
  store.close();
}

export async function journal({ cleanUp, figure }) {
  const [site, data, random] = [await onFreePorts(copySite(DEMO, cleanUp)), scratch(cleanUp), seeded(8)];
  const fromMs = Date.now() - ENTRIES * 100 - 60_000;
  fill(join(data, 'journal.sqlite'), loadSite(site), fromMs, random);
  addUser(data, 'pat', 'maintainer');
  await running(['simulate', site, '--no-trains'], cleanUp);
  const [restartMs, { url }] = await timed(() => running(['serve', site, '--port', '0', '--data', data], cleanUp));
  figure('restart, s', restartMs / 1000, { most: 5 });
  const cookie = await signIn(url, 'pat', PASSWORD);
  const get = async (path) => {
    const response = await fetch(`${url}/api/v1/${path}`, { headers: { cookie } });
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  };
  const worst = async (paths) => {
    let most = 0;
    for (const path of paths) most = Math.max(most, (await timed(() => get(path)))[0]);
    return most;
  };
  const sometime = () => Math.round(fromMs + random() * ENTRIES * 100);
  figure('first seek, with the reader starting, ms', await worst([`replay/frame?at=${sometime()}`]), { most: 300 });
  figure('worst of 30 more seeks, ms', await worst(range(0, 30).map(() => `replay/frame?at=${sometime()}`)), {
    most: 300,
  });
  const filters = ['object=P2', 'kind=command', 'kind=alarm', 'user=user3', 'object=P2&kind=command', 'text=nowhere'];
  figure(
    'worst of 18 filtered pages, ms',
    await worst(filters.flatMap((filter) => range(0, 3).map(() => `log?${filter}&to=${sometime()}`))),
    { most: 300 },
  );
}
