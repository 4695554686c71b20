import type { Dialect } from '../../../model/link-settings';
import { segmentsOf } from '../../capture';
import { FrameDecoder } from './decoder';
import type { Decoded } from './decoder';
import { Header } from './frame';

/** A frame, or bytes that were not one, with the time and direction of the line on which it ended. */
export type Captured = Decoded & { t: unknown; dir: string | undefined };

const hex = (bytes: readonly number[]): string => Buffer.from(bytes).toString('hex');
const meanings = new Map(
  Object.entries(Header).map(([name, header]) => [
    header as number,
    name.replace(/[A-Z]/g, (c) => ` ${c.toLowerCase()}`),
  ]),
);

export function describeFrame(found: Decoded): string {
  if (!found.ok) return `REJECTED (${found.problem}) ${hex(found.bytes)}`;
  const { header, station, pairs } = found.frame;
  return [
    hex([header]).toUpperCase(),
    `${meanings.get(header)}, station ${station}`,
    ...pairs.map(([byte, value]) => `${hex([byte])}=${hex([value])}`),
  ].join(' ');
}

/** Each direction is a stream of its own, so a frame may span lines. */
export function decodeCapture(text: string, dialect: Dialect): Captured[] {
  const streams = new Map<string | undefined, { decoder: FrameDecoder; t: unknown }>();
  const found = segmentsOf(text).flatMap(({ t, dir, bytes }) => {
    const decoder = streams.get(dir)?.decoder ?? new FrameDecoder(dialect);
    streams.set(dir, { decoder, t });
    return decoder.push(bytes).map((decoded) => ({ ...decoded, t, dir }));
  });
  return [
    ...found,
    ...[...streams].flatMap(([dir, { decoder, t }]) => decoder.flush().map((decoded) => ({ ...decoded, t, dir }))),
  ];
}
