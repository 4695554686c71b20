/**
 * How a worker thread is asked to leave SQLite. The driver aborts the whole process if a thread is terminated during
 * one of its calls, so a thread is ended only once it is idle. These are the places in an array that both threads share.
 */
export const [STOPPING, BUSY] = [0, 1];

let flags: Int32Array | undefined;

export function watchFlags(shared: Int32Array): void {
  flags = shared;
}

/** Long work calls this often. */
export function checkNotStopping(): void {
  if (flags && Atomics.load(flags, STOPPING)) throw new Error('the server is stopping');
}
