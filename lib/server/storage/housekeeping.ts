import { statfs } from 'node:fs/promises';
import type { AlarmText } from '../../railway/journal/events';
import { every } from '../../util/time/clock';
import type { Cancel, Clock } from '../../util/time/clock';
import { inTurn } from './file-turns';
import type { Recorder } from '../core/recorder';

const LOOK_MS = 60_000;
/** A clock that is wrongly far ahead would age the whole journal, so nothing goes until it has stood this long. */
const SETTLED_MS = 3_600_000;
const PRUNES_A_LOOK = 20;

export interface Retention {
  /** By default nothing is removed. */
  keepDays?: number;
  warnFreeMb: number;
}

export interface HousekeepingHost {
  disk: Pick<Recorder['journal']['disk'], 'prune'>;
  /** When the wall clock was last seen to jump, by the monotonic one. */
  clockSetMs(): number;
  warn(full: boolean, text: AlarmText): void;
  pruned?(event: { throughSeq: number; keepDays: number }): void;
}

/** The house of a server that writes the journal. */
export const houseOf = (recorder: Recorder): HousekeepingHost => ({
  disk: recorder.journal.disk,
  clockSetMs: () => recorder.clockSetMs,
  warn: (full, text) => recorder.alarms.set('disk', full, text),
  pruned: (event) => void recorder.record({ type: 'pruned', ...event }),
});

/** Removes old entries, and warns before the disk fills. */
export function startHousekeeping(
  house: HousekeepingHost,
  folder: string,
  { keepDays, warnFreeMb }: Retention,
  clock: Clock,
): Cancel {
  let stopped = false;
  const look = async (): Promise<void> => {
    const { bavail, bsize } = await inTurn(() => statfs(folder));
    if (stopped) return;
    house.warn((bavail * bsize) / 2 ** 20 < warnFreeMb, {
      object: null,
      priority: 'medium',
      message: `The journal's disk has less than ${warnFreeMb} MB free`,
      advice: 'Call the maintainer, who should make room or keep fewer days.',
    });
    if (keepDays === undefined || clock.monotonicMs() - house.clockSetMs() < SETTLED_MS) return;
    for (let left = PRUNES_A_LOOK; left > 0; left--) {
      const throughSeq = await house.disk.prune(clock.wallMs() - keepDays * 86_400_000);
      if (throughSeq === undefined || stopped) return;
      house.pruned?.({ throughSeq, keepDays });
    }
  };
  let looking: Promise<unknown> | undefined;
  // A disk that cannot be used has the journal's own alarm. If it hangs, looks must not pile up behind it.
  const run = (): void =>
    void (looking ??= look()
      .catch(() => undefined)
      .finally(() => (looking = undefined)));
  const cancel = every(clock, LOOK_MS, run);
  run();
  return () => {
    stopped = true;
    cancel();
  };
}
