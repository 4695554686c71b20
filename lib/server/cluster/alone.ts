/** Running a cluster's data folder without the cluster. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../util/errors';
import { JOURNAL_FILE } from '../../journal/open';
import type { JournalStore } from '../../journal/store';
import type { AlarmText } from '../../railway/journal/events';
import type { Memory } from '../../railway/journal/memory';
import { preciseTime } from '../../util/time/zone';
import { findPeer, peersIn } from './peers';
import type { ServerOptions } from '../active-server';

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
  const end = active && at && `${preciseTime(at, site.timeZone)}, when ${active.name} was active`;
  if (position && !alone && !options.alone)
    throw new InputError(
      `${dataFolder} is a cluster's data folder. ${end ? `Its journal ends at ${end}. ` : ''}Give --cluster; or stop every other server, so that none can write to the field, and give --alone.`,
    );
  if (!options.alone) return undefined;
  return {
    object: null,
    priority: 'high',
    message: 'This server is running alone, with no standby',
    advice: `Every other server must stay stopped.${end ? ` The cluster's journal here ends at ${end}. It lacks any block that another server applied after that.` : ''}`,
  };
}

/** Refuses to run alone beside a server that can be seen to be working the railway. */
export async function checkNoneActive(memory: Memory, { site }: ServerOptions): Promise<void> {
  const url = await findPeer(peersIn(memory), site.name, (cluster) => !cluster || cluster.role === 'active');
  if (url) throw new InputError(`The server at ${url} is working the railway. Stop it before this one is run --alone.`);
}
