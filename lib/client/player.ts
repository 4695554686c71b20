import type { Frame } from '../railway/api/frame';
import { messageOf } from '../util/errors';
import type { Cancel, Clock } from '../util/time/clock';
import type { Extent, FrameQuery } from '../wire/history';
import { Observable } from './observable';

const FRAME_MS = 100;

export interface ReplaySource {
  extent(): Promise<Extent>;
  frame(query: FrameQuery): Promise<Frame>;
}

/** Moves through a journal. Its time is always that of the frame on show, never of one that is on its way. */
export class Player extends Observable {
  extent: Extent | undefined;
  frame: Frame | undefined;
  error: string | undefined;
  playing = false;
  speed = 1;
  private wanted: (() => FrameQuery)[] = [];
  private busy = false;
  private cancelTick: Cancel | undefined;

  constructor(
    private readonly past: ReplaySource,
    private readonly clock: Clock,
  ) {
    super();
  }

  go(query: FrameQuery): void {
    this.pause();
    this.wanted = [() => query];
    void this.fetch();
  }

  /** Each step is from where the one before it ends, so none is lost to a slow answer. */
  step(step: 'back' | 'on'): void {
    this.pause();
    if (this.wanted.length < 5) this.wanted.push(() => ({ seq: this.frame?.seq, at: this.extent?.from, step }));
    void this.fetch();
  }

  play(speed = this.speed): void {
    this.pause();
    [this.playing, this.speed] = [true, speed];
    const [fromAt, fromMs] = [this.frame?.at ?? 0, this.clock.monotonicMs()];
    const tick = (): void => {
      this.cancelTick = this.clock.after(FRAME_MS, tick);
      this.wanted = [() => ({ at: Math.round(fromAt + (this.clock.monotonicMs() - fromMs) * speed) })];
      void this.fetch();
    };
    tick();
    this.notify();
  }

  pause(): void {
    this.cancelTick?.();
    if (this.playing) this.wanted = [];
    this.playing = false;
    this.notify();
  }

  setSpeed(speed: number): void {
    this.speed = speed;
    if (this.playing) this.play();
    else this.notify();
  }

  private async fetch(): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    for (let next = this.wanted.shift(); next; next = this.wanted.shift()) {
      try {
        const query = next();
        if (!this.extent || query.seq !== undefined || (query.at ?? 0) > this.extent.to)
          this.extent = await this.past.extent();
        const { from, to } = this.extent;
        const frame = await this.past.frame({ ...query, at: Math.min(to, Math.max(from, query.at ?? 0)) });
        // An exported period holds an entry beyond each end, which is no part of it.
        if (!query.step || (from <= frame.at && frame.at <= to)) this.frame = frame;
        this.error = undefined;
        if (this.playing && frame.at >= to) this.pause();
      } catch (error) {
        [this.frame, this.error] = [undefined, messageOf(error)];
        this.pause();
      }
      this.notify();
    }
    this.busy = false;
  }
}
