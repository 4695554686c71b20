/** When a pulse must be ended here, for it to have the right length at the station. */

export interface Pulse {
  /** Bits to move away from their resting level. */
  bits: readonly number[];
  pulseMs: number;
  /** The shortest and the longest pulse that the equipment accepts. */
  minMs?: number;
  maxMs?: number;
}

export interface LineSpeed {
  /** A control message and its answer. */
  exchangeMs: number;
  /** What must pass before the message that takes effect can be written: a checkback, if the link has them. */
  leadMs: number;
  /** How long that checkback is waited for. */
  leadLimitMs?: number;
}

/** A pulse began at the station some time between these two. */
export interface PulseStart {
  fromMs: number;
  byMs: number;
}

/** When the line is needed to end a pulse. */
export interface PulseEnd {
  dueMs: number;
  /** If the line is still busy then, the pulse may pass its limit. */
  latestMs: number;
  /** When a pulse whose length has a meaning, such as a reset, must be over. Infinity for any other. */
  exactByMs: number;
}

/** Kept from each limit, for timers and for messages that take longer than usual. */
const MARGIN_MS = 75;
/** What is left of a pulse after a late answer, since it may have begun only just before that. */
const SHARE_AFTER_ANSWER = 0.6;

const shortestMs = ({ minMs }: Pulse): number => (minMs === undefined ? 0 : minMs + MARGIN_MS);
const longestMs = ({ maxMs = Infinity }: Pulse): number => maxMs - MARGIN_MS;
const lengthMs = (pulse: Pulse): number => Math.min(Math.max(pulse.pulseMs, shortestMs(pulse)), longestMs(pulse));

/** Whether a start that is written `lateMs` after its first attempt can be answered and ended within the limits. */
export const fitsLimits = (pulse: Pulse, { exchangeMs, leadMs }: LineSpeed, lateMs = 0): boolean =>
  lateMs + exchangeMs + Math.max(leadMs, shortestMs(pulse)) <= longestMs(pulse);

/** Giving up on an exchange can cost another one, to bring the line back into step, so this leaves room for that. */
const latestMsOf = (pulse: Pulse, { leadMs, exchangeMs }: LineSpeed, { fromMs }: PulseStart): number =>
  fromMs + longestMs(pulse) - leadMs - exchangeMs - MARGIN_MS;

export function planEnd(pulse: Pulse, speed: LineSpeed, began: PulseStart): PulseEnd {
  const { fromMs, byMs } = began;
  const wantedMs = Math.max(fromMs + lengthMs(pulse), byMs + lengthMs(pulse) * SHARE_AFTER_ANSWER);
  const dueMs = Math.min(Math.max(wantedMs, byMs + shortestMs(pulse)), fromMs + longestMs(pulse)) - speed.leadMs;
  const exactByMs = pulse.minMs === undefined ? Infinity : fromMs + (pulse.maxMs ?? Infinity);
  const latestMs = latestMsOf(pulse, speed, began);
  // A checkback that is slow cannot be told from one that is lost. If there is room, a reset ends soon enough for either.
  const patientMs = latestMs - (speed.leadLimitMs ?? 0);
  const early = speed.leadLimitMs !== undefined && isLongEnough(pulse, began, patientMs);
  return { dueMs: early ? Math.min(dueMs, patientMs) : dueMs, latestMs: Math.max(dueMs, latestMs), exactByMs };
}

/** Whether a pulse whose length has a meaning could be ended at this moment. */
export const isLongEnough = (pulse: Pulse, { byMs }: PulseStart, atMs: number): boolean =>
  pulse.minMs !== undefined && atMs >= byMs + shortestMs(pulse);

/** An end that is still in time at this speed, and that leaves the pulse long enough if the line is fast again by then. */
export function hurryEnd(pulse: Pulse, speed: LineSpeed, began: PulseStart, planned: PulseEnd): PulseEnd {
  const soonestMs = began.byMs + Math.max(shortestMs(pulse), lengthMs(pulse) * SHARE_AFTER_ANSWER);
  const latestMs = latestMsOf(pulse, speed, began);
  const dueMs = Math.min(planned.dueMs, Math.max(soonestMs, latestMs + MARGIN_MS));
  return { ...planned, dueMs, latestMs: Math.min(planned.latestMs, Math.max(dueMs, latestMs)) };
}

export const earliest = (ends: readonly PulseEnd[]): PulseEnd => ({
  dueMs: Math.min(...ends.map(({ dueMs }) => dueMs)),
  latestMs: Math.min(...ends.map(({ latestMs }) => latestMs)),
  exactByMs: Math.min(...ends.map(({ exactByMs }) => exactByMs)),
});
