import { z } from 'zod';
import { InputError } from '../../errors';
import { FrameDecoder } from './decoder';
import type { Decoded } from './decoder';
import type { Dialect } from './frame';

const segment = z.object({
  t: z.unknown().optional(),
  dir: z.string().optional(),
  hex: z
    .string()
    .transform((hex) => hex.replace(/[\s:]/g, ''))
    .pipe(z.string().regex(/^([0-9a-f]{2})*$/i)),
});

/** A frame, or bytes that were not one, with the time and direction of the line on which it ended. */
export type Captured = Decoded & { t: unknown; dir: string | undefined };

/** Decodes JSON Lines of `{t, dir, hex}`. Each direction is a stream of its own, so a frame may span lines. */
export function decodeCapture(text: string, dialect: Dialect): Captured[] {
  const streams = new Map<string | undefined, { decoder: FrameDecoder; t: unknown }>();
  const found = text.split('\n').flatMap((line, index) => {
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
    const decoder = streams.get(dir)?.decoder ?? new FrameDecoder(dialect);
    streams.set(dir, { decoder, t });
    return decoder.push(Buffer.from(hex, 'hex')).map((decoded) => ({ ...decoded, t, dir }));
  });
  return [
    ...found,
    ...[...streams].flatMap(([dir, { decoder, t }]) => decoder.flush().map((decoded) => ({ ...decoded, t, dir }))),
  ];
}
