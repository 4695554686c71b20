/** Captures are JSON Lines of `{t, dir, hex}`, whatever their protocol. */
import { z } from 'zod';
import { InputError } from '../util/errors';
import type { Chunk } from './chunk-log';

const segment = z.object({
  t: z.unknown().optional(),
  dir: z.string().optional(),
  hex: z
    .string()
    .transform((hex) => hex.replace(/[\s:]/g, ''))
    .pipe(z.string().regex(/^([0-9a-f]{2})*$/i)),
});

export interface Segment {
  t: unknown;
  dir: string | undefined;
  bytes: Buffer;
}

export function segmentsOf(text: string): Segment[] {
  return text.split('\n').flatMap((line, index) => {
    if (!line.trim()) return [];
    let json: unknown;
    try {
      json = JSON.parse(line);
    } catch {
      throw new InputError(`line ${index + 1} is not JSON`);
    }
    const { t, dir, hex } = segment.safeParse(json).data ?? {};
    if (hex === undefined)
      throw new InputError(`line ${index + 1} needs "hex" with whole bytes in hexadecimal, and any "dir" as text`);
    return { t, dir, bytes: Buffer.from(hex, 'hex') };
  });
}

/** `t` is in seconds since 1970. */
export const captureOf = (chunks: readonly Chunk[]): string =>
  chunks
    .map(({ at, dir, bytes }) => `${JSON.stringify({ t: at / 1000, dir, hex: Buffer.from(bytes).toString('hex') })}\n`)
    .join('');
