export type Cancel = () => void;

export interface Clock {
  /** UTC milliseconds, for stamping records. It can step, so it never measures a duration. */
  wallMs(): number;
  /** Milliseconds from an arbitrary origin, for durations. */
  monotonicMs(): number;
  after(delayMs: number, action: () => void): Cancel;
}

export const systemClock: Clock = {
  wallMs: () => Date.now(),
  monotonicMs: () => performance.now(),
  after(delayMs, action) {
    const timer = setTimeout(action, Math.ceil(Math.max(0, delayMs)));
    return () => clearTimeout(timer);
  },
};

export function every(clock: Clock, periodMs: number, action: () => void): Cancel {
  const run = (): void => {
    cancel = clock.after(periodMs, run);
    action();
  };
  let cancel = clock.after(periodMs, run);
  return () => cancel();
}

/** The promise's value, or `fallback` if it takes longer than `limitMs`. */
export async function within<T>(clock: Clock, limitMs: number, promise: Promise<T>, fallback: T): Promise<T> {
  let cancel: Cancel | undefined;
  const late = new Promise<T>((resolve) => {
    cancel = clock.after(limitMs, () => resolve(fallback));
  });
  try {
    return await Promise.race([promise, late]);
  } finally {
    cancel?.();
  }
}

export const pause = (clock: Clock, delayMs: number): Promise<void> =>
  new Promise((resolve) => clock.after(delayMs, resolve));
