import type { GenisysSettings } from '../../../model/link-settings';
import type { Cancel, Clock } from '../../../util/time/clock';
import type { LinkCounts } from '../../link';
import type { Transport } from '../../transports/transport';
import { FrameDecoder } from './decoder';
import { encodeFrame } from './frame';
import type { Frame } from './frame';

export interface Exchange {
  request: Frame;
  /** What is wrong with this frame as the answer, if anything. */
  fault(answer: Frame): string | undefined;
  /** `characters` counts the request's and all that came back. */
  answered(answer: Frame, timing: { sentMs: number; characters: number }): void;
  missed(reason: string, sentMs: number): void;
}

interface Waiting {
  exchange: Exchange;
  sentMs: number;
  characters: number;
  cutOffMs: number;
  begun: boolean;
  fault: string | undefined;
  cancelTimer: Cancel;
}

/** A two-wire adapter hears its own transmission. No answer has a request's header, so that is no fault. */
const isEcho = (heard: Frame, request: Frame): boolean =>
  heard.header === request.header && heard.station === request.station;

/** One request and its answer at a time, under the two timers. */
export class Line {
  readonly counts: LinkCounts = { requests: 0, timeouts: 0, badFrames: 0 };
  private decoder: FrameDecoder;
  private waiting: Waiting | undefined;

  constructor(
    private readonly transport: Transport,
    private readonly settings: GenisysSettings,
    private readonly clock: Clock,
    private readonly characterMs: number,
    /** Called when something arrived that was not used, so that indications may have been missed. A whole frame has a station. */
    private readonly discarded: (station: number | undefined) => void,
  ) {
    this.decoder = new FrameDecoder(settings.dialect);
  }

  get busy(): boolean {
    return this.waiting !== undefined;
  }

  /** The wait for an answer ends at `cutOffMs` at the latest, when the line is needed to end a pulse. */
  ask(exchange: Exchange, cutOffMs = Infinity): void {
    this.counts.badFrames += this.decoder.flush().length;
    const bytes = encodeFrame(exchange.request, this.settings.dialect);
    const cancelTimer = this.expireIn(this.settings.responseMs + bytes.length * this.characterMs, cutOffMs);
    const sentMs = this.clock.monotonicMs();
    this.waiting = {
      exchange,
      sentMs,
      characters: bytes.length,
      cutOffMs,
      begun: false,
      fault: undefined,
      cancelTimer,
    };
    this.counts.requests++;
    this.transport.write(bytes);
  }

  receive(bytes: Uint8Array): void {
    const waiting = this.waiting;
    if (waiting && !waiting.begun) {
      waiting.begun = true;
      waiting.cancelTimer();
      waiting.cancelTimer = this.expireIn(this.settings.frameMs, waiting.cutOffMs);
    }
    if (waiting) waiting.characters += bytes.length;
    // A wrong frame does not end the wait: the right one may follow it, and on a shared line we must not talk over it.
    let answer: Frame | undefined;
    for (const decoded of this.decoder.push(bytes)) {
      if (decoded.ok && waiting && isEcho(decoded.frame, waiting.exchange.request)) {
        waiting.fault ??= 'only the echo of the request';
        waiting.characters -= encodeFrame(decoded.frame, this.settings.dialect).length;
        continue;
      }
      const fault = !decoded.ok ? decoded.problem : waiting && !answer ? this.fault(waiting, decoded.frame) : 'unasked';
      if (decoded.ok && fault === undefined) {
        answer = decoded.frame;
        continue;
      }
      this.counts.badFrames++;
      if (waiting) waiting.fault = fault;
      if (fault !== 'noise') this.discarded(decoded.ok ? decoded.frame.station : undefined);
    }
    if (!waiting || !answer) return;
    this.abandon();
    waiting.exchange.answered(answer, waiting);
  }

  abandon(): void {
    this.waiting?.cancelTimer();
    this.waiting = undefined;
  }

  private fault({ exchange }: Waiting, answer: Frame): string | undefined {
    return answer.station === exchange.request.station ? exchange.fault(answer) : `station ${answer.station} answered`;
  }

  private expireIn(delayMs: number, cutOffMs: number): Cancel {
    return this.clock.after(Math.min(delayMs, cutOffMs - this.clock.monotonicMs()), () => {
      const waiting = this.waiting;
      if (!waiting) return;
      this.waiting = undefined;
      this.counts.timeouts++;
      waiting.exchange.missed(
        waiting.begun ? `bad answer (${waiting.fault ?? 'cut short'})` : 'no answer',
        waiting.sentMs,
      );
    });
  }
}
