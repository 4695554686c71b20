import { decodeCapture, describeFrame } from '../field/protocols/genisys/capture';
import type { Captured } from '../field/protocols/genisys/capture';
import { isHeader } from '../field/protocols/genisys/frame';
import { decodeModbus } from '../field/protocols/modbus/capture';
import { dialects } from '../model/link-settings';
import type { Dialect, Framing } from '../model/link-settings';
import { InputError, naming } from '../util/errors';
import { readUserFile } from '../util/files';
import { decodeText } from '../util/text';

const MAX_CAPTURE_MB = 200;
const hex = (bytes: readonly number[]): string => Buffer.from(bytes).toString('hex');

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

function asText({ t, dir }: { t: unknown; dir: unknown }, text: string): string {
  return [
    ...[t, dir]
      .filter((part) => typeof part === 'string' || typeof part === 'number')
      .map((part) => String(part).padEnd(9)),
    text,
  ].join(' ');
}

export async function decodeModbusCapture(
  file: string,
  { framing, json }: { framing: Framing; json?: boolean },
): Promise<void> {
  const lines = await naming(`Cannot decode ${file}`, () =>
    decodeModbus(decodeText(readUserFile(file, MAX_CAPTURE_MB), 'accept'), framing),
  );
  if (lines.length === 0) throw new InputError(`${file} holds no bytes to decode`);
  for (const line of lines) console.log(json ? JSON.stringify(line) : asText(line, line.text));
  const rejected = lines.filter(({ ok }) => !ok).length;
  console.error(`${lines.length - rejected} frames read, ${rejected} rejected`);
  if (rejected > 0) process.exitCode = 1;
}

export async function decodeGenisys(file: string, options: { dialect: Dialect; json?: boolean }): Promise<void> {
  const { text, frames } = await naming(`Cannot decode ${file}`, () => {
    const capture = decodeText(readUserFile(file, MAX_CAPTURE_MB), 'accept');
    return { text: capture, frames: decodeCapture(capture, options.dialect) };
  });
  if (frames.length === 0) throw new InputError(`${file} holds no bytes to decode`);
  for (const frame of frames) console.log(options.json ? asJson(frame) : asText(frame, describeFrame(frame)));

  const rejected = (found: Captured[]): number => found.filter(({ ok }) => !ok).length;
  console.error(`${frames.length - rejected(frames)} frames read, ${rejected(frames)} rejected`);
  if (rejected(frames) === 0) return;
  process.exitCode = 1;
  const better = dialects.find(
    (dialect) => dialect !== options.dialect && rejected(decodeCapture(text, dialect)) < rejected(frames),
  );
  if (better) console.error(`More of it can be read with --dialect ${better}`);
}
