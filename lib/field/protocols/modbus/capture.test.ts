import { expect, test } from 'vitest';
import { decodeModbus } from './capture';

const capture = (...lines) => lines.map(([dir, hex]) => JSON.stringify({ dir, hex })).join('\n');

test('RTU frames are told apart, joined across lines, and rejected by their CRC', () => {
  const text = capture(
    ['out', '1103006B00037687'],
    ['in', '110306AE41'],
    ['in', '5652434049AD'],
    ['other', '1103006B00037687'],
    ['in', '110306AE415652434049AE'],
  );
  expect(decodeModbus(text, 'rtu').map((line) => line.text)).toEqual([
    'unit 17, read holding registers 107 to 109',
    'unit 17, read holding registers: ae4156524340',
    'unit 17, read holding registers 107 to 109',
    'REJECTED (bad CRC) 110306ae415652434049ae',
  ]);
});

test('in TCP, three bytes of coils are not taken for a request, and an exception is named', () => {
  const text = capture(
    ['out', '000100000006010103000013'],
    ['in', '000100000006010103cd6b05'],
    ['in', '000200000003018102'],
  );
  expect(decodeModbus(text, 'tcp').map((line) => line.text)).toEqual([
    'unit 1, read coils 768 to 786',
    'unit 1, read coils: cd6b05',
    expect.stringMatching(/^unit 1, read coils: exception 2/),
  ]);
});
