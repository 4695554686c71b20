import type { Clock } from '../../util/time/clock';

/** A connection that has been silent for this long is replaced, however slow the equipment is to start. */
const PATIENCE_MS = 10_000;

/**
 * Decides whether a failed exchange should end the connection. A new one cannot carry a late answer or deliver a control
 * that is stuck, and is the cure for one that is half open. But some equipment ignores the first moments of each.
 */
export class ConnectionHealth {
  private answeredMs = 0;
  /** The present connection has had no answer yet, and whether it has had a failure. */
  private fresh = true;
  private missed = false;
  /** The equipment ignored the start of the last connection, so a new one would cost more than waiting. */
  private slowToStart = false;
  /** The stations that have been written to on this connection, with nothing heard since. */
  readonly writesInDoubt = new Set<number>();

  constructor(private readonly clock: Clock) {}

  opened(): void {
    this.answeredMs = this.clock.monotonicMs();
    this.fresh = true;
    this.missed = false;
    this.writesInDoubt.clear();
  }

  answered(): void {
    if (this.fresh) this.slowToStart = this.missed;
    this.answeredMs = this.clock.monotonicMs();
    this.fresh = false;
    this.writesInDoubt.clear();
  }

  /** Notes a failed exchange. Returns whether to connect again. */
  failed(): boolean {
    this.missed = true;
    return !(this.fresh || this.slowToStart) || this.clock.monotonicMs() - this.answeredMs >= PATIENCE_MS;
  }
}
