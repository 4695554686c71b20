/** Whether the railway may have been worked by a server that ran `--alone`, since the cluster's journal ends. */
import type { AlarmText } from '../../railway/journal/events';
import type { Memory } from '../../railway/journal/memory';
import type { Claim } from './lease';
import { LONGEST_TERM_MS } from './terms';

/** No takeover takes this long while NATS works. */
const UNWATCHED_MS = 2 * LONGEST_TERM_MS;

export const UNWATCHED: AlarmText = {
  object: null,
  priority: 'high',
  message: 'No server of the cluster was active for a time, and this one lacks anything that was done alone meanwhile',
  advice:
    'If a server was run --alone, its blocks are NOT in force here: have this one stopped, and that one started with --rejoin. If none was, nothing is lost.',
};

export interface Absence {
  servers: Memory['servers'];
  own: string;
  /** Since this process last heard an active server, or was one. */
  sinceActiveMs: number | undefined;
  sinceLastEntryMs: number;
  /** The claim from which the lease was taken. */
  before: Claim | undefined;
}

/** Why the journal may be older than the railway. A server that starts to find a lease that was never given up cannot know what it missed. */
export function doubtAfter({ servers, own, sinceActiveMs, sinceLastEntryMs, before }: Absence): string | undefined {
  const others = [...servers.values()].some(({ name, role }) => name !== own && role !== 'viewer');
  const absentMs = sinceActiveMs ?? (before?.released ? sinceLastEntryMs : Infinity);
  return others && absentMs > UNWATCHED_MS ? 'another server may have been run alone' : undefined;
}
