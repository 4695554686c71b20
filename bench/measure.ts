import { readFileSync } from 'node:fs';

export const percentile = (values, share) =>
  Float64Array.from(values).sort()[Math.min(values.length - 1, Math.floor(values.length * share))] ?? NaN;

export async function timed(action) {
  const from = performance.now();
  const result = await action();
  return [performance.now() - from, result];
}

/** Of all a process's threads. Linux counts in hundredths of a second. */
export function cpuMs(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) * 10;
}

/** `VmRSS` is now, and `VmHWM` the peak. */
export const memoryMb = (pid, which) =>
  Number(new RegExp(`${which}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
