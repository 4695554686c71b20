import { createHash } from 'node:crypto';

/** Each entry's seal covers the one before it, and so every entry before it. */
export const sealOf = (
  before: Buffer,
  { seq, at, type, event }: { seq: number; at: number; type: string; event: string },
): Buffer => createHash('sha256').update(before).update(`${seq} ${at} ${type} ${event}`).digest();

export const sealOfSnapshot = (seq: number, memory: string): Buffer =>
  createHash('sha256').update(`${seq} ${memory}`).digest();
