import { InputError, naming } from '../errors';
import { decodeCapture } from '../field/genisys/capture';
import type { Captured } from '../field/genisys/capture';
import { dialects, Header, isHeader } from '../field/genisys/frame';
import type { Dialect } from '../field/genisys/frame';
import { readUserFile } from '../files';
import { decodeText } from '../text';

const MAX_CAPTURE_MB = 200;
const hex = (bytes: readonly number[]): string => Buffer.from(bytes).toString('hex');
const meanings = new Map(
  Object.entries(Header).map(([name, header]) => [
    header as number,
    name.replace(/[A-Z]/g, (c) => ` ${c.toLowerCase()}`),
  ]),
);

function asJson({ t, dir, ...found }: Captured): string {
  if (found.ok)
    return JSON.stringify({
      ok: true,
      header: found.frame.header,
      station: found.frame.station,
      pairs: found.frame.pairs,
      t,
      dir,
    });
  const header = found.bytes[0] !== undefined && isHeader(found.bytes[0]) ? found.bytes[0] : null;
  return JSON.stringify({
    ok: false,
    header,
    station: null,
    pairs: [],
    problem: found.problem,
    hex: hex(found.bytes),
    t,
    dir,
  });
}

function asText({ t, dir, ...found }: Captured): string {
  const start = [t, dir]
    .filter((part) => typeof part === 'string' || typeof part === 'number')
    .map((part) => String(part).padEnd(9));
  if (!found.ok) return [...start, `REJECTED (${found.problem}) ${hex(found.bytes)}`].join(' ');
  const { header, station, pairs } = found.frame;
  const data = pairs.map(([byte, value]) => `${hex([byte])}=${hex([value])}`);
  return [...start, hex([header]).toUpperCase(), `${meanings.get(header)}, station ${station}`, ...data].join(' ');
}

export async function decodeGenisys(file: string, options: { dialect: Dialect; json?: boolean }): Promise<void> {
  const { text, frames } = await naming(`Cannot decode ${file}`, () => {
    const capture = decodeText(readUserFile(file, MAX_CAPTURE_MB), 'accept');
    return { text: capture, frames: decodeCapture(capture, options.dialect) };
  });
  if (frames.length === 0) throw new InputError(`${file} holds no bytes to decode`);
  for (const frame of frames) console.log(options.json ? asJson(frame) : asText(frame));

  const rejected = (found: Captured[]): number => found.filter(({ ok }) => !ok).length;
  console.error(`${frames.length - rejected(frames)} frames read, ${rejected(frames)} rejected`);
  if (rejected(frames) === 0) return;
  process.exitCode = 1;
  const better = dialects.find(
    (dialect) => dialect !== options.dialect && rejected(decodeCapture(text, dialect)) < rejected(frames),
  );
  if (better) console.error(`More of it can be read with --dialect ${better}`);
}
