import { messageOf } from '../../errors';
import type { Cancel, Clock } from '../../time/clock';
import type { LinkCounts } from '../link';
import type { Transport } from '../transports/transport';
import type { Driver, DriverContext, DriverSession, DriverStation } from './driver';

/** An answer is given the time that this many characters take on a serial line, beyond `responseMs`. */
const LONGEST_ANSWER = 256;
/** Modbus RTU ends a frame with this much silence, and no other protocol minds it. */
const GAP_CHARACTERS = 3.5;

export interface SessionOptions extends Pick<DriverContext, 'stations' | 'options'> {
  driver: Driver;
  transport: Transport;
  clock: Clock;
  responseMs: number;
  /** The time of one character on a serial line. */
  characterMs: number;
}

interface Call {
  fail: (error: unknown) => void;
  cancelTimer?: Cancel;
  heard: boolean;
  wanted: () => boolean;
}

/** What a call was to send was withdrawn before it had all gone. */
export class Withdrawn extends Error {}

/** A driver's session, fenced in: every call ends in time, and nothing that the driver throws gets any further. */
export class GuardedSession {
  readonly counts: LinkCounts = { requests: 0, timeouts: 0, badFrames: 0 };
  private readonly session: DriverSession;
  private call: Call | undefined;
  private heardMs = -Infinity;

  constructor(private readonly options: SessionOptions) {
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
    this.heardMs = this.options.clock.monotonicMs();
    if (this.call) this.call.heard = true;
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
    wanted = (): boolean => true,
  ): void {
    const end = (then: () => void): void => {
      if (this.call !== call) return;
      call.cancelTimer?.();
      this.call = undefined;
      then();
    };
    const call: Call = { heard: false, wanted, fail: (error) => end(() => failed(error)) };
    this.call = call;
    this.wait(call, 0);
    new Promise<T>((resolve) => resolve(make(this.session))).then((value) => end(() => done(value)), call.fail);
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
    if (!call.wanted()) return call.fail(new Withdrawn());
    const { clock, transport, characterMs } = this.options;
    const gapMs = this.heardMs + GAP_CHARACTERS * characterMs - clock.monotonicMs();
    this.counts.requests++;
    call.heard = false;
    this.wait(call, bytes.length);
    if (gapMs <= 0) transport.write(bytes);
    else clock.after(gapMs, () => this.call === call && transport.write(bytes));
  }

  private wait(call: Call, sentLength: number): void {
    const { clock, responseMs, characterMs } = this.options;
    call.cancelTimer?.();
    call.cancelTimer = clock.after(responseMs + (sentLength + LONGEST_ANSWER) * characterMs, () => {
      this.counts.timeouts++;
      call.fail(new Error(call.heard ? 'bad answer' : 'no answer'));
    });
  }
}
