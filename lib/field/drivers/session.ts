import { messageOf } from '../../util/errors';
import type { Cancel, Clock } from '../../util/time/clock';
import type { LinkCounts } from '../link';
import type { Transport } from '../transports/transport';
import type { Driver, DriverContext, DriverSession, DriverStation } from './driver';

/** An answer is given the time that this many characters take on a serial line, beyond `responseMs`. */
const LONGEST_ANSWER = 256;
/** Modbus RTU ends a frame with this much silence, and no other protocol minds it. */
const GAP_CHARACTERS = 3.5;
/** Above 19,200 baud that silence gets no shorter. */
const LEAST_GAP_MS = 1.75;

export interface SessionOptions extends Pick<DriverContext, 'stations' | 'options'> {
  driver: Driver;
  transport: Transport;
  clock: Clock;
  responseMs: number;
  /** The time of one character on a serial line. */
  characterMs: number;
  /** The pause that the equipment needs between an answer and the next request. */
  gapMs?: number;
}

interface Call {
  fail: (error: unknown) => void;
  cancelTimer?: Cancel;
  heard: boolean;
  /** Its latest request, and the characters of that and of all that has come since. */
  sentMs?: number;
  characters: number;
  terms: CallTerms;
}

export interface CallTerms {
  /** Whether what it sends may still go. */
  wanted?: () => boolean;
  /** The wait for an answer ends then at the latest, when the line is needed to end a pulse. */
  cutOffMs?: () => number;
  /** Told how long its last request took, with any pause before it. */
  timed?: (elapsedMs: number, characters: number) => void;
}

/** What a call was to send was withdrawn before it had all gone. */
export class Withdrawn extends Error {}

/** A driver's session, fenced in: every call ends in time, and nothing that the driver throws gets any further. */
export class GuardedSession {
  readonly counts: LinkCounts = { requests: 0, timeouts: 0, badFrames: 0 };
  private readonly session: DriverSession;
  private call: Call | undefined;
  /** When the line last carried anything. */
  private busyMs = -Infinity;
  private readonly gapMs: number;

  constructor(private readonly options: SessionOptions) {
    const { characterMs, gapMs = 0 } = options;
    this.gapMs = Math.max(gapMs, characterMs > 0 ? Math.max(GAP_CHARACTERS * characterMs, LEAST_GAP_MS) : 0);
    this.session = options.driver.open({
      stations: options.stations,
      options: options.options,
      send: (bytes) => this.send(bytes),
      discarded: () => void this.counts.badFrames++,
    });
  }

  partsOf(station: DriverStation): number[][] {
    const parts = this.session.parts?.(station) ?? [];
    return parts.length > 0 ? parts : [[...station.indications]];
  }

  receive(bytes: Uint8Array): void {
    this.busyMs = this.options.clock.monotonicMs();
    if (this.call) {
      this.call.heard = true;
      this.call.characters += bytes.length;
    }
    try {
      this.session.receive(bytes);
    } catch (error) {
      this.counts.badFrames++;
      this.call?.fail(new Error(`the driver failed: ${messageOf(error)}`));
    }
  }

  /** Makes one call. Exactly one of `done` and `failed` follows, unless the call is abandoned first. */
  run<T>(
    make: (session: DriverSession) => Promise<T>,
    done: (value: T) => void,
    failed: (error: unknown) => void,
    terms: CallTerms = {},
  ): void {
    const end = (then: () => void): void => {
      if (this.call !== call) return;
      call.cancelTimer?.();
      this.call = undefined;
      then();
    };
    const call: Call = { heard: false, characters: 0, terms, fail: (error) => end(() => failed(error)) };
    this.call = call;
    this.wait(call, 0);
    const answered = (value: T): void => {
      const elapsedMs = this.options.clock.monotonicMs() - (call.sentMs ?? NaN) + this.gapMs;
      if (elapsedMs >= 0) terms.timed?.(elapsedMs, call.characters);
      done(value);
    };
    new Promise<T>((resolve) => resolve(make(this.session))).then((value) => end(() => answered(value)), call.fail);
  }

  abandon(): void {
    this.call?.cancelTimer?.();
    this.call = undefined;
    try {
      this.session.abandon();
    } catch {
      this.counts.badFrames++;
    }
  }

  /** Outside a call nothing is sent, so a driver cannot deliver a control that has been given up. */
  private send(bytes: Uint8Array): void {
    const { call } = this;
    if (!call) return;
    const { clock, transport, characterMs, responseMs } = this.options;
    // A line that never falls silent must not hold the request for ever.
    const latestMs = clock.monotonicMs() + this.gapMs + responseMs;
    const write = (): void => {
      if (this.call !== call) return;
      if (call.terms.wanted?.() === false) return call.fail(new Withdrawn());
      const nowMs = clock.monotonicMs();
      // Timers can fire early, and more may have been heard meanwhile, so the gap is measured again each time.
      const leftMs = this.gapMs > 0 ? Math.min(this.busyMs + this.gapMs, latestMs) - nowMs : 0;
      if (leftMs > 0.001) return void clock.after(leftMs, write);
      Object.assign(call, { heard: false, sentMs: nowMs, characters: bytes.length });
      this.busyMs = nowMs + bytes.length * characterMs;
      this.counts.requests++;
      this.wait(call, bytes.length);
      transport.write(bytes);
    };
    call.cancelTimer?.();
    write();
  }

  private wait(call: Call, sentLength: number): void {
    const { clock, responseMs, characterMs } = this.options;
    const waitMs = responseMs + (sentLength + LONGEST_ANSWER) * characterMs;
    call.cancelTimer?.();
    call.cancelTimer = clock.after(
      Math.min(waitMs, (call.terms.cutOffMs?.() ?? Infinity) - clock.monotonicMs()),
      () => {
        this.counts.timeouts++;
        call.fail(new Error(call.heard ? 'bad answer' : 'no answer'));
      },
    );
  }
}
