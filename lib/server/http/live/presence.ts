import type { Clock } from '../../../util/time/clock';

export const PING_MS = 2000;
/** A window that misses this many pings no longer counts as there. */
const MISSED_PINGS = 3;
/** A page shows and sounds nothing behind a print dialog, so one that is left open for longer has left its desk unwatched. */
const PRINTING_MS = 120_000;

/** Whether one connection counts as a window of a desk. Neither a computer that has died nor a page that has hung closes its socket. */
export class Presence {
  private missed = 0;
  private printingUntilMs = -Infinity;
  /** Present while it counts. */
  private leave: (() => void) | undefined;

  constructor(
    /** Whether the client's own code has promised to answer. If so, the WebSocket's pongs say only that its browser runs. */
    readonly answers: boolean,
    /** Counts it, and returns what to call when it goes. */
    private readonly arrive: () => (() => void) | undefined,
    private readonly clock: Clock,
  ) {}

  pinged(): void {
    if (this.missed++ >= MISSED_PINGS) this.end();
  }

  /** Something came from it that proves no more than that its connection works. */
  connected(): void {
    if (!this.answers || this.clock.monotonicMs() < this.printingUntilMs) this.count();
  }

  /** It has shown that it is keeping up with what it is sent. */
  answered(): void {
    this.printingUntilMs = -Infinity;
    this.count();
  }

  printing(): void {
    this.printingUntilMs = this.clock.monotonicMs() + PRINTING_MS;
  }

  end(): void {
    const { leave } = this;
    this.leave = undefined;
    leave?.();
  }

  private count(): void {
    this.missed = 0;
    this.leave ??= this.arrive();
  }
}
