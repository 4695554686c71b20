import type { Cancel, Clock } from '../../util/time/clock';
import type { Delivery, OutputRequest } from '../outputs';

interface Turn {
  request: OutputRequest;
  askedMs: number;
  go(): void;
  drop(): void;
}

/** Keeps the starts of a link's controls `paceMs` apart. One that would wait longer than `waitMs` is not sent at all. */
export class Pacer {
  private turns: Turn[] = [];
  private freeAtMs = -Infinity;
  private cancelTimer: Cancel | undefined;

  constructor(
    private readonly paceMs: number,
    private readonly waitMs: number,
    private readonly clock: Clock,
  ) {}

  inTurn(request: OutputRequest, send: () => Promise<Delivery>): Promise<Delivery> {
    return new Promise((resolve) => {
      const turn: Turn = {
        request,
        askedMs: this.clock.monotonicMs(),
        go: () => resolve(send()),
        drop: () => resolve('unsent'),
      };
      // An urgent request goes to the front, behind only other urgent ones.
      const at = request.urgent ? this.turns.findIndex((other) => !other.request.urgent) : -1;
      this.turns.splice(at < 0 ? this.turns.length : at, 0, turn);
      this.advance();
    });
  }

  withdraw(request: OutputRequest): void {
    this.drop((turn) => turn.request === request);
  }

  /** Nothing may wait through a failure, to be sent when the link returns. */
  clear(): void {
    this.cancelTimer?.();
    this.drop(() => true);
  }

  private drop(which: (turn: Turn) => boolean): void {
    for (const turn of this.turns.filter(which)) turn.drop();
    this.turns = this.turns.filter((turn) => !which(turn));
  }

  private advance(): void {
    const nowMs = this.clock.monotonicMs();
    this.cancelTimer?.();
    this.drop(({ askedMs }) => nowMs - askedMs > this.waitMs);
    const turn = nowMs >= this.freeAtMs ? this.turns.shift() : undefined;
    if (turn) this.freeAtMs = nowMs + this.paceMs;
    if (this.turns.length > 0) this.cancelTimer = this.clock.after(this.freeAtMs - nowMs, () => this.advance());
    turn?.go();
  }
}
