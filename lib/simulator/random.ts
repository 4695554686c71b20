/** Numbers from 0 up to 1, the same for the same seed. */
export function seeded(seed: number): () => number {
  let state = 0;
  const next = (): number => (state = (state * 48271) % 2147483647) / 2147483647;
  // Neighbouring seeds would otherwise begin with neighbouring numbers.
  state = ((Math.imul(seed, 0x9e3779b1) >>> 0) % 2147483646) + 1;
  next();
  return next;
}
