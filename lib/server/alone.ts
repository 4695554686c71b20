/** Running a cluster's data folder without the cluster. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors';
import { JOURNAL_FILE } from '../journal/open';
import type { JournalStore } from '../journal/store';
import type { AlarmText } from '../railway/events';
import type { Memory } from '../railway/memory';
import { preciseTime } from '../time/zone';
import type { ServerOptions } from './working';

const notClusters = (folder: string): InputError =>
  new InputError(`${folder} is not a cluster's data folder, so it cannot be run --alone. Check --data.`);

/** Before the folder is made, since a mistyped name would be served with no protection in it. */
export function checkAlone({ alone, dataFolder }: ServerOptions): void {
  if (alone && !existsSync(join(dataFolder, JOURNAL_FILE))) throw notClusters(dataFolder);
}

/** Refuses a folder and an option that do not go together. Returns the alarm that stands while it runs `--alone`. */
export function aloneAlarm(store: JournalStore, memory: Memory, options: ServerOptions): AlarmText | undefined {
  const { position, alone } = store.standing();
  const { dataFolder, site } = options;
  if (options.alone && !position) throw notClusters(dataFolder);
  const active = [...memory.servers.values()].find(({ role }) => role === 'active');
  const at = store.lastAt();
  const ends =
    active && at ? `Its journal ends at ${preciseTime(at, site.timeZone)}, when ${active.name} was active. ` : '';
  if (position && !alone && !options.alone)
    throw new InputError(
      `${dataFolder} is a cluster's data folder. ${ends}Give --cluster; or stop every other server, so that none can write to the field, and give --alone.`,
    );
  if (!options.alone) return undefined;
  return {
    object: null,
    priority: 'high',
    message: 'This server is running alone, with no standby',
    advice: `${ends}${ends && 'It lacks any later block. '}Every other server must stay stopped.`,
  };
}
