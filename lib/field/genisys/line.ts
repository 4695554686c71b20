import type { Cancel, Clock } from '../../time/clock';
import type { LinkCounts } from '../link';
import type { Transport } from '../transports/transport';
import { FrameDecoder } from './decoder';
import { encodeFrame } from './frame';
import type { Frame } from './frame';
import type { GenisysSettings } from './settings';

export interface Exchange {
  request: Frame;
  /** What is wrong with this frame as the answer, if anything. */
  fault(answer: Frame): string | undefined;
  answered(answer: Frame): void;
  missed(reason: string): void;
}

interface Waiting {
  exchange: Exchange;
  begun: boolean;
  fault: string | undefined;
  cancelTimer: Cancel;
}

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
    /** Called when something arrived that was not used, so that indications may have been missed. */
    private readonly discarded: () => void,
  ) {
    this.decoder = new FrameDecoder(settings.dialect);
  }

  get busy(): boolean {
    return this.waiting !== undefined;
  }

  ask(exchange: Exchange): void {
    this.counts.badFrames += this.decoder.flush().length;
    const bytes = encodeFrame(exchange.request, this.settings.dialect);
    const cancelTimer = this.expireIn(this.settings.responseMs + bytes.length * this.characterMs);
    this.waiting = { exchange, begun: false, fault: undefined, cancelTimer };
    this.counts.requests++;
    this.transport.write(bytes);
  }

  receive(bytes: Uint8Array): void {
    const waiting = this.waiting;
    if (waiting && !waiting.begun) {
      waiting.begun = true;
      waiting.cancelTimer();
      waiting.cancelTimer = this.expireIn(this.settings.frameMs);
    }
    // A wrong frame does not end the wait: the right one may follow it, and on a shared line we must not talk over it.
    let answer: Frame | undefined;
    for (const decoded of this.decoder.push(bytes)) {
      const fault = !decoded.ok ? decoded.problem : waiting && !answer ? this.fault(waiting, decoded.frame) : 'unasked';
      if (decoded.ok && fault === undefined) {
        answer = decoded.frame;
        continue;
      }
      this.counts.badFrames++;
      if (waiting) waiting.fault = fault;
      if (fault !== 'noise') this.discarded();
    }
    if (!waiting || !answer) return;
    this.abandon();
    waiting.exchange.answered(answer);
  }

  abandon(): void {
    this.waiting?.cancelTimer();
    this.waiting = undefined;
  }

  private fault({ exchange }: Waiting, answer: Frame): string | undefined {
    return answer.station === exchange.request.station ? exchange.fault(answer) : `station ${answer.station} answered`;
  }

  private expireIn(delayMs: number): Cancel {
    return this.clock.after(delayMs, () => {
      const waiting = this.waiting;
      if (!waiting) return;
      this.waiting = undefined;
      this.counts.timeouts++;
      waiting.exchange.missed(waiting.begun ? `bad answer (${waiting.fault ?? 'cut short'})` : 'no answer');
    });
  }
}
