import { setTimeout } from 'node:timers/promises';

export async function until(what, condition, limitMs = 30_000) {
  for (const end = Date.now() + limitMs; Date.now() < end; await setTimeout(10)) {
    const result = await condition();
    if (result) return result;
  }
  throw new Error(`Timed out waiting for ${what}`);
}
