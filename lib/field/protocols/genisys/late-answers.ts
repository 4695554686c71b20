import type { Clock } from '../../../util/time/clock';

/**
 * A frame does not say which request it answers, so after a timeout the next one may be old, and a line that is always
 * slow would make every old answer look prompt. But a station answers in order, and all requests after a timeout are
 * recalls. So once a poll gets anything but a whole image, nothing older is left. If that check fails, the station is left
 * alone until it has fallen silent, and is checked again. Silence proves little, since a line can lag by any time, so it
 * is enough only for a station that answers every poll with a whole image.
 */
export class LateAnswers {
  /** When the oldest request whose answer may still come was sent. */
  owedSinceMs: number | undefined;
  /** The station is asked nothing until then. */
  quietUntilMs = -Infinity;
  /** The last check got only a whole image. */
  private gaveWhole = false;

  constructor(
    private readonly quietMs: number,
    private readonly clock: Clock,
  ) {}

  missed(sentMs: number): void {
    this.owedSinceMs ??= sentMs;
  }

  inStep(): void {
    this.owedSinceMs = undefined;
    this.gaveWhole = false;
  }

  /** The poll of the check got nothing, or only a `whole` image. `always`: that is how the station is known to answer. */
  checkFailed(whole: boolean, always: boolean): void {
    if (whole && (always || this.gaveWhole)) this.inStep();
    else this.gaveWhole = whole;
    this.awaitSilence();
  }

  /** The station has sent a frame that answered nothing. */
  strayed(): void {
    if (this.clock.monotonicMs() < this.quietUntilMs) this.awaitSilence();
  }

  private awaitSilence(): void {
    this.quietUntilMs = this.clock.monotonicMs() + this.quietMs;
  }
}
