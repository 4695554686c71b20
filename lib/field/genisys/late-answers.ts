import type { Clock } from '../../time/clock';

/**
 * A frame does not say which request it answers, so after a timeout the next one may be old, and a line that is always
 * slow would make every old answer look prompt. But a station answers in order, and all requests after a timeout are
 * recalls. So once a poll gets anything but a whole image, nothing older is left. If it gets only whole images, the
 * station is left alone until it has fallen silent.
 */
export class LateAnswers {
  /** When the oldest request whose answer may still come was sent. */
  owedSinceMs: number | undefined;
  /** The station is asked nothing until then. */
  quietUntilMs = -Infinity;

  constructor(
    private readonly quietMs: number,
    private readonly clock: Clock,
  ) {}

  missed(sentMs: number): void {
    this.owedSinceMs ??= sentMs;
  }

  inStep(): void {
    this.owedSinceMs = undefined;
  }

  awaitSilence(): void {
    this.inStep();
    this.quietUntilMs = this.clock.monotonicMs() + this.quietMs;
  }

  /** The station has sent a frame that answered nothing. */
  strayed(): void {
    if (this.clock.monotonicMs() < this.quietUntilMs) this.awaitSilence();
  }
}
