/** What the journal holds. Add to them, but change none without a migration. */
import type { Outcome } from '../wire/messages';
import type { ExerciseStatus } from '../wire/simulation';
import type { Alarm, States } from '../wire/states';

/** Wire levels by bit name. A bit that the bit list does not name is `#` and its address. */
export type Levels = Record<string, 0 | 1>;

export interface CommandRef {
  id: string | number;
  user: string;
  name: string;
  target: string;
}

export type AlarmText = Pick<Alarm, 'object' | 'priority' | 'message' | 'advice'>;

export type Event =
  | { type: 'started'; revision: string }
  | { type: 'stopped' }
  | { type: 'indications'; link: string; station: number; recall: boolean; bits: Levels }
  /** On a link with two sides, `side` says which took them, and `standby` that it was not the master. */
  | { type: 'controls'; link: string; station: number; side?: 'A' | 'B'; standby?: true; bits: Levels }
  | { type: 'sides'; link: string; report: States['mastership'] }
  | { type: 'station'; link: string; station: number; status: 'up' | 'failed'; reason?: string }
  | ({ type: 'command'; from: string; reason?: string } & CommandRef)
  /** `unstored` repeats an outcome with the warning that was added when the disk did not take it in time. */
  | ({ type: 'outcome'; unstored?: true } & CommandRef & Omit<Outcome, 'id'>)
  /** `wanted` marks a change on its way to the field. If nothing follows it, the position is in doubt. */
  | { type: 'hold'; object: string; hold: string; position?: string; wanted?: string; adopted?: true }
  | { type: 'blocked'; object: string; reason: string; by: string }
  | { type: 'unblocked'; object: string; by: string }
  | ({ type: 'alarm'; key: string; shelved?: true } & AlarmText & Pick<Alarm, 'roles' | 'suppressed' | 'under'>)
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

/** The object that an event names, if it names one. */
export const subjectOf = (event: Event): string | null =>
  'target' in event ? event.target : 'object' in event ? event.object : null;

export interface Entry {
  seq: number;
  /** UTC milliseconds. */
  at: number;
  event: Event;
}
