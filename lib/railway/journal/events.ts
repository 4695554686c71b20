/** What the journal holds. Add to them, but change none without a migration. */
import type { Alarm } from '../../wire/alarms';
import type { LogKind } from '../../wire/history';
import type { Outcome } from '../../wire/messages';
import type { ServerView } from '../../wire/servers';
import type { ExerciseStatus } from '../../wire/simulation';
import type { States } from '../kinds/kind';
import type { Railway } from '../railway';

/** Wire levels by bit name. A bit that the bit list does not name is `#` and its address. */
export type Levels = Record<string, 0 | 1>;

export interface CommandRef {
  id: string | number;
  user: string;
  name: string;
  target: string;
}

export type AlarmText = Pick<Alarm, 'object' | 'priority' | 'message' | 'advice' | 'momentary'>;

export type CoreEvent =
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
  | { type: 'account'; name: string; change: string; by: string }
  /** A flood's alarm `gathers` those that were raised before it was recognised, by key. */
  | ({ type: 'alarm'; key: string; shelved?: true; gathers?: string[] } & AlarmText &
      Pick<Alarm, 'roles' | 'suppressed' | 'under'>)
  /** It came again before its off delay had run. */
  | { type: 'alarmRepeated'; key: string; object: string | null; message: string }
  | { type: 'alarmShelved'; key: string; object: string | null; by: string; reason: string; until?: number }
  /** With no `by`, its time ran out. */
  | { type: 'alarmUnshelved'; key: string; object: string | null; by?: string }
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

/** Each feature adds its own from its folder. */
export interface Events {
  core: CoreEvent;
}

export type Event = Events[keyof Events];

/** Puts a bit's new level into words, or leaves it out. */
export type SayBit = (bit: string, high: boolean) => string | undefined;

/** How one type of event is treated. */
export interface EventSpec<E> {
  /** The heading under which the log has it. */
  kind: LogKind;
  /** Its line in the log. */
  words(event: E, say: SayBit): string;
  /** It comes in great numbers, and says nothing of how the centre stands. */
  routine?: true;
  /** It changes nothing on the diagram, so replay passes over it and a viewer is not told of it. */
  hidden?: true;
  /** Whoever runs the computer needs to know of it, so the server's own log has it too. */
  logged?: true;
  /** What it is filed under, in place of the objects that it names. */
  subjects?(event: E): string[];
  /** The objects whose states it can change, in place of those that it names. */
  affects?(event: E, railway: Railway): readonly string[];
}

export type EventSpecs<E extends Event = Event> = { [Type in E['type']]: EventSpec<Extract<E, { type: Type }>> };

/** The objects that an event names. */
export const subjectsOf = (event: Event): string[] => {
  const { objects, target, object } = event as { objects?: string[]; target?: string; object?: string | null };
  return objects ?? (target !== undefined ? [target] : object ? [object] : []);
};

export interface Entry {
  seq: number;
  /** UTC milliseconds. */
  at: number;
  event: Event;
}
