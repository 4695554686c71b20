/** A clock that moves only when a test tells it to. */
export class ManualClock {
  now = 0;
  wallOffset = Date.UTC(2026, 0, 1);
  timers = new Set();

  wallMs() {
    return this.wallOffset + this.now;
  }

  monotonicMs() {
    return this.now;
  }

  after(delayMs, action) {
    const timer = { at: this.now + Math.max(0, delayMs), action };
    this.timers.add(timer);
    return () => void this.timers.delete(timer);
  }

  advance(ms) {
    const end = this.now + ms;
    for (;;) {
      let next;
      for (const timer of this.timers) if (timer.at <= end && !(next?.at <= timer.at)) next = timer;
      if (!next) break;
      this.timers.delete(next);
      this.now = next.at;
      next.action();
    }
    this.now = end;
  }

  /** Advances in small steps and lets promises settle between them. */
  async run(ms) {
    for (let left = ms; left > 0; left -= 10) {
      await new Promise(setImmediate);
      this.advance(Math.min(10, left));
    }
    await new Promise(setImmediate);
  }
}
