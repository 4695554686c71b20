import type { Dialect } from '../../../model/link-settings';
import { crcStep } from '../../crc';
import { carriesPairs, crcOf, ESCAPE, Header, TERMINATOR } from './frame';
import type { Frame, Pair } from './frame';

export type Parsed = { frame: Frame; end: number } | { problem: string } | 'incomplete';
type Read = { value: number; end: number } | { problem: string } | 'incomplete';

/** One pair for each of the 256 byte numbers. */
const MAX_PAIRS = 256;

function readEscaped(bytes: readonly number[], at: number): Read {
  const byte = bytes[at];
  if (byte === undefined) return 'incomplete';
  if (byte < ESCAPE) return { value: byte, end: at + 1 };
  if (byte !== ESCAPE) return { problem: byte === TERMINATOR ? 'wrong length' : 'cut short by an unescaped byte' };
  const low = bytes[at + 1];
  if (low === undefined) return 'incomplete';
  return low > 0x0f ? { problem: 'bad escape' } : { value: ESCAPE | low, end: at + 2 };
}

function readPair(bytes: readonly number[], at: number): { pair: Pair; end: number } | Exclude<Read, { end: number }> {
  const first = readEscaped(bytes, at);
  if (first === 'incomplete' || 'problem' in first) return first;
  const second = readEscaped(bytes, first.end);
  if (second === 'incomplete' || 'problem' in second) return second;
  return { pair: [first.value, second.value], end: second.end };
}

/** Where the frame ends if the CRC and terminator stand at `at`. */
function endAt(bytes: readonly number[], at: number, crc: number, dialect: Dialect): number | 'no' | 'incomplete' {
  const expected = [crc & 0xff, crc >> 8].flatMap((byte) =>
    dialect === 'standard' && byte >= ESCAPE ? [ESCAPE, byte & 0x0f] : [byte],
  );
  for (const [offset, byte] of [...expected, TERMINATOR].entries()) {
    if (at + offset >= bytes.length) return 'incomplete';
    if (bytes[at + offset] !== byte) return 'no';
  }
  return at + expected.length + 1;
}

/**
 * Reads the frame whose header is at `start`. A raw CRC may hold any byte, the terminator included, so the frame ends
 * at the first place where the right CRC and a terminator follow a whole number of pairs. The result never depends on
 * bytes beyond those needed to decide it, which makes decoding independent of how the stream was split.
 */
export function parseFrame(bytes: readonly number[], start: number, header: number, dialect: Dialect): Parsed {
  const address = readEscaped(bytes, start + 1);
  if (address === 'incomplete' || 'problem' in address) return address;
  const station = address.value;
  if ((station === 0) !== (header === Header.commonControl)) return { problem: 'wrong station for this header' };

  const pairs: Pair[] = [];
  let crc = crcOf([header, station], dialect);
  let at = address.end;
  if (at >= bytes.length) return 'incomplete';
  const bare = { frame: { header, station, pairs, secure: false }, end: at + 1 };
  if (header === Header.nothingToReport) return bytes[at] === TERMINATOR ? bare : { problem: 'wrong length' };

  for (;;) {
    const end = endAt(bytes, at, crc, dialect);
    if (end === 'incomplete') return end;
    if (end !== 'no') return { frame: { header, station, pairs, secure: true }, end };
    if (header === Header.poll && pairs.length === 0 && bytes[at] === TERMINATOR) return bare;
    if (!carriesPairs(header)) return { problem: 'bad CRC' };
    if (pairs.length > MAX_PAIRS) return { problem: 'too long' };
    // The last thing read as a pair was the CRC, and it did not match.
    if (bytes[at] === TERMINATOR && pairs.length > 0) return { problem: 'bad CRC' };
    const read = readPair(bytes, at);
    if (read === 'incomplete' || 'problem' in read) return read;
    pairs.push(read.pair);
    crc = crcStep(crcStep(crc, read.pair[0]), read.pair[1]);
    at = read.end;
  }
}
