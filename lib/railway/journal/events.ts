/** What the journal holds. Add to them, but change none without a migration. */
import type { ServerView, WorksiteView } from '../../wire/centre';
import type { Outcome } from '../../wire/messages';
import type { ExerciseStatus } from '../../wire/simulation';
import type { Alarm, States } from '../../wire/states';

/** Wire levels by bit name. A bit that the bit list does not name is `#` and its address. */
export type Levels = Record<string, 0 | 1>;

export interface CommandRef {
  id: string | number;
  user: string;
  name: string;
  target: string;
}

export type BerthAction = 'step' | 'ripple' | 'return' | 'interpose' | 'replace' | 'cancel';
export type Automation = 'fleeting' | 'emergency shunt';
export type OverrideStage = 'commissioned' | 'tested' | 'silenced' | 'restored' | 'synchronised' | 'left';

export type AlarmText = Pick<Alarm, 'object' | 'priority' | 'message' | 'advice' | 'momentary'>;

export type Event =
  /** In a cluster, `server` is the one that has become active. */
  | { type: 'started'; revision: string; server?: string }
  | { type: 'server'; server: Omit<ServerView, 'status'> & { status: ServerView['status'] | 'forgotten' } }
  | { type: 'stopped' }
  | { type: 'indications'; link: string; station: number; recall: boolean; bits: Levels }
  /** On a link with two sides, `side` says which took them, and `standby` that it was not the master. */
  | { type: 'controls'; link: string; station: number; side?: 'A' | 'B'; standby?: true; bits: Levels }
  | { type: 'sides'; link: string; report: States['mastership'] }
  | { type: 'station'; link: string; station: number; status: 'up' | 'failed'; reason?: string }
  /** `automation` names what gave it on the user's behalf, and `detail` puts its particulars into words. */
  | ({ type: 'command'; from: string; reason?: string; automation?: string; detail?: string } & CommandRef)
  /** `unstored` repeats an outcome with the warning that was added when the disk did not take it in time. */
  | ({ type: 'outcome'; unstored?: true } & CommandRef & Pick<Outcome, 'status' | 'reason'>)
  | {
      type: 'hold';
      object: string;
      hold: string;
      position?: string;
      /** A change on its way to the field. If nothing follows it, the position is in doubt. */
      wanted?: string;
      adopted?: true;
      /** What the indications show, where that is not `position`. */
      shown?: string;
      /** In place of `position`: what a journal that may be out of date had, which the indications cannot confirm. */
      unproved?: string;
    }
  /** With no `holder`, each stands for all of the object's blocks, as it did when an object had only one. */
  | { type: 'blocked'; object: string; reason: string; by: string; holder?: string }
  | { type: 'unblocked'; object: string; by: string; holder?: string }
  /** `lock` is a salted hash of the release code. */
  | ({ type: 'worksite'; worksite: string; lock: string } & Omit<WorksiteView, 'id' | 'at'>)
  | { type: 'worksiteLifted'; worksite: string; objects: string[]; by: string; reason?: string }
  | {
      type: 'area';
      area: string;
      how: 'taken' | 'accepted' | 'forced' | 'released' | 'borrowed' | 'reserved';
      by: string;
      was?: string;
      reason?: string;
    }
  | { type: 'areaOffer'; area: string; to: string | null; by: string }
  | { type: 'areaStop'; area: string; stopped: boolean; by: string }
  /** A function that Signaldesk holds: fleeting, which has a route, or an emergency shunt. */
  | { type: 'automation'; object: string; what: Automation; on: boolean; route?: string; by: string; because?: string }
  | { type: 'override'; object: string; stage: OverrideStage; by?: string; route?: string }
  /** A description goes `out` of one berth, `into` another, or both. `unit` is a moving-block system's name for its train. */
  | { type: 'berth'; how: BerthAction; out?: string; into?: string; description: string; by: string; unit?: string }
  /**
   * A berth is now known to hold what it holds, or with `doubt`, is no longer. With `ofTrain`, the doubt is about which train
   * the description belongs to, so it moves with the description. `by` is the person who confirmed it.
   */
  | { type: 'berthSeen'; berth: string; doubt?: string; unit?: string; ofTrain?: true; by?: string }
  /** With `forgets`, something may have been missed, so all that it has said is in doubt. */
  | { type: 'source'; source: string; status: 'up' | 'failed'; reason?: string; forgets?: true; berths?: string[] }
  | { type: 'feedBytes'; source: string; bytes: Record<number, number> }
  | { type: 'account'; name: string; change: string; by: string }
  /** A flood's alarm `gathers` those that were raised before it was recognised, by key. */
  | ({ type: 'alarm'; key: string; shelved?: true; gathers?: string[] } & AlarmText &
      Pick<Alarm, 'roles' | 'suppressed' | 'under'>)
  /** It came again before its off delay had run. */
  | { type: 'alarmRepeated'; key: string; object: string | null; message: string }
  | { type: 'alarmShelved'; key: string; object: string | null; by: string; reason: string; until?: number }
  /** With no `by`, its time ran out. */
  | { type: 'alarmUnshelved'; key: string; object: string | null; by?: string }
  | { type: 'throw'; object: string; lie: string; ms: number }
  | { type: 'flicker'; object: string }
  | { type: 'stalled'; forMs: number }
  | { type: 'clockStep'; byMs: number }
  | { type: 'pruned'; throughSeq: number; keepDays: number }
  | { type: 'alarmCleared'; key: string; object: string | null }
  | { type: 'alarmAcknowledged'; key: string; object: string | null; by: string }
  | { type: 'signIn'; user: string; from: string; ok: boolean }
  | { type: 'signOut'; user: string; from: string }
  | { type: 'simulation'; user: string; action: string }
  /** A command that the desk itself refused, and so never gave. */
  | ({ type: 'declined'; reason: string } & Omit<CommandRef, 'id'>)
  | { type: 'exercise'; stage: 'started'; name: string; title: string; seed: number }
  | ({ type: 'exercise'; stage: 'cue' } & ExerciseStatus['cues'][number])
  | ({ type: 'exercise'; stage: 'ended'; elapsedS: number } & NonNullable<ExerciseStatus['result']>);

/** The berths that an event names. */
export const berthsOf = (event: Event): string[] =>
  event.type === 'berth' ? [event.out ?? [], event.into ?? []].flat() : event.type === 'berthSeen' ? [event.berth] : [];

/** The objects that an event names. */
export const subjectsOf = (event: Event): string[] =>
  'objects' in event
    ? event.objects
    : 'target' in event
      ? [event.target]
      : 'object' in event && event.object
        ? [event.object]
        : [];

export interface Entry {
  seq: number;
  /** UTC milliseconds. */
  at: number;
  event: Event;
}
