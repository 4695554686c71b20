import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dialects } from '../../../model/link-settings';
import { dataLines, hasData } from '../../../testing/data';
import { FrameDecoder } from './decoder';
import { carriesPairs, crcOf, encodeFrame, frame, Header } from './frame';

const runs = { seed: 6700, numRuns: 1000 };
const byte = fc.oneof(fc.integer({ min: 0, max: 255 }), fc.integer({ min: 0xf0, max: 0xff }));
const cuts = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 20 });
const anyFrame = fc
  .tuple(fc.constantFrom(...Object.values(Header)), byte, fc.array(fc.tuple(byte, byte), { maxLength: 40 }))
  .map(([header, station, pairs]) =>
    frame(header, header === Header.commonControl ? 0 : station || 1, carriesPairs(header) ? pairs : []),
  );

function decode(dialect, bytes, sizes = [bytes.length || 1]) {
  const decoder = new FrameDecoder(dialect);
  const found = [];
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const size = sizes[turn % sizes.length];
    found.push(...decoder.push(bytes.slice(at, (at += size))));
  }
  return [...found, ...decoder.flush()];
}
const good = (found) => found.filter((each) => each.ok).map((each) => each.frame);
const wire = (frames, dialect) => frames.flatMap((each) => [...encodeFrame(each, dialect)]);

test('the CRC gives the published check values', () => {
  expect(crcOf(Buffer.from('123456789'), 'standard')).toBe(0xbb3d);
  expect(crcOf(Buffer.from('123456789'), 'raw-crc')).toBe(0x4b37);
});

describe.each(dialects)('in the %s dialect', (dialect) => {
  test('frames come back whole however the stream is split', () => {
    fc.assert(
      fc.property(fc.array(anyFrame, { maxLength: 8 }), cuts, (frames, sizes) => {
        expect(decode(dialect, wire(frames, dialect), sizes)).toEqual(
          frames.map((each) => ({ ok: true, frame: each })),
        );
      }),
      runs,
    );
  });

  test('a non-secure poll is read for every station', () => {
    const polls = Array.from({ length: 255 }, (_, at) => ({ ...frame(Header.poll, at + 1), secure: false }));
    expect(good(decode(dialect, wire(polls, dialect), [1]))).toEqual(polls);
  });

  test('noise and broken frames between frames lose none that carries a CRC, and invent none', () => {
    const broken = fc.tuple(anyFrame, fc.nat()).map(([each, keep]) => {
      const bytes = wire([each], dialect);
      return bytes.slice(0, keep % (bytes.length - 2));
    });
    const noise = fc.oneof(fc.array(byte, { maxLength: 12 }), broken);
    fc.assert(
      fc.property(fc.array(fc.tuple(noise, anyFrame), { maxLength: 6 }), cuts, (parts, sizes) => {
        const bytes = parts.flatMap(([junk, each]) => [...junk, ...wire([each], dialect)]);
        const secure = (frames) => frames.filter((each) => each.secure);
        expect(secure(good(decode(dialect, bytes, sizes)))).toEqual(secure(parts.map(([, each]) => each)));
      }),
      runs,
    );
  });

  test('a frame with one bit flipped never delivers data', () => {
    fc.assert(
      fc.property(anyFrame, fc.nat(), (each, flip) => {
        const bytes = wire([each], dialect);
        bytes[(flip >> 3) % bytes.length] ^= 1 << (flip & 7);
        expect(good(decode(dialect, bytes)).filter((found) => found.secure)).toEqual([]);
      }),
      runs,
    );
  });

  test('any bytes give the same result however they are split, and none goes unreported', () => {
    fc.assert(
      fc.property(fc.array(byte, { maxLength: 200, size: 'max' }), cuts, (bytes, sizes) => {
        const found = decode(dialect, bytes, sizes);
        expect(found).toEqual(decode(dialect, bytes));
        expect(found.flatMap((each) => (each.ok ? wire([each.frame], dialect) : each.bytes))).toEqual(bytes);
      }),
      runs,
    );
  });
});

test('a raw CRC may hold the terminator in either byte', () => {
  const frames = Array.from({ length: 0x10000 }, (_, n) => frame(Header.indications, 1, [[n >> 8, n & 0xff]])).filter(
    (each) => encodeFrame(each, 'raw-crc').slice(-3, -1).includes(0xf6),
  );
  expect(frames.length).toBeGreaterThan(400);
  expect(good(decode('raw-crc', wire(frames, 'raw-crc'), [1]))).toEqual(frames);
});

describe.skipIf(!hasData)("other people's frames", () => {
  test('the standard vectors are read and written byte for byte', () => {
    const vectors = dataLines('genisys/standard-vectors.jsonl');
    expect(vectors).toHaveLength(13);
    for (const { body, hasCrc, hex } of vectors) {
      const [found, ...rest] = good(decode('standard', [...Buffer.from(hex, 'hex')], [1]));
      expect(rest).toEqual([]);
      expect(Buffer.from([found.header, found.station, ...found.pairs.flat()]).toString('hex')).toBe(body);
      expect(found.secure).toBe(hasCrc);
      expect(Buffer.from(encodeFrame(found, 'standard')).toString('hex')).toBe(hex);
    }
  });

  test('all 688 frames of the capture are read however the bytes are split', () => {
    const bytes = dataLines('genisys/capture.jsonl').flatMap(({ hex }) => [...Buffer.from(hex, 'hex')]);
    const expected = dataLines('genisys/capture-decoded.jsonl').map(({ header, station, pairs, crc }) => ({
      ok: true,
      frame: { header: parseInt(header, 16), station, pairs, secure: crc !== null },
    }));
    expect(expected).toHaveLength(688);
    fc.assert(
      fc.property(cuts, (sizes) => void expect(decode('raw-crc', bytes, sizes)).toEqual(expected)),
      { ...runs, numRuns: 25, examples: [[[1]]] },
    );
  });
});
