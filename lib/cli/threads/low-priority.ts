import { setPriority } from 'node:os';

/** Has this thread give way to the one that serves the field. Only on Linux is a priority one thread's own. */
export function giveWay(): void {
  try {
    if (process.platform === 'linux') setPriority(10);
  } catch {
    // It is lower already, or a sandbox forbids it.
  }
}
