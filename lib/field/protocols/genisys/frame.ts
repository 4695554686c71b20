import type { Dialect } from '../../../model/link-settings';
import { crc16 } from '../../crc';

export const Header = {
  nothingToReport: 0xf1,
  indications: 0xf2,
  checkback: 0xf3,
  commonControl: 0xf9,
  acknowledge: 0xfa,
  poll: 0xfb,
  controls: 0xfc,
  recall: 0xfd,
  execute: 0xfe,
} as const;

export const ESCAPE = 0xf0;
export const TERMINATOR = 0xf6;
export const MODE_BYTE = 0xe0;
export const Mode = { databaseComplete: 0x01, checkback: 0x02, securePollsOnly: 0x04, commonControl: 0x08 } as const;

export type Pair = readonly [byteNumber: number, value: number];

export interface Frame {
  header: number;
  station: number;
  pairs: readonly Pair[];
  /** Whether the frame carries a CRC. Only a poll has the choice; F1 never has one. */
  secure: boolean;
}

const headers: ReadonlySet<number> = new Set(Object.values(Header));
const withPairs: ReadonlySet<number> = new Set([
  Header.indications,
  Header.checkback,
  Header.commonControl,
  Header.controls,
]);

export const isHeader = (byte: number): boolean => headers.has(byte);
export const carriesPairs = (header: number): boolean => withPairs.has(header);

export function frame(header: number, station: number, pairs: readonly Pair[] = []): Frame {
  return { header, station, pairs, secure: header !== Header.nothingToReport };
}

export const crcOf = (bytes: Iterable<number>, dialect: Dialect): number =>
  crc16(bytes, dialect === 'standard' ? 0 : 0xffff);

const escaped = (byte: number): number[] => (byte >= ESCAPE ? [ESCAPE, byte & 0x0f] : [byte]);

export function encodeFrame({ header, station, pairs, secure }: Frame, dialect: Dialect): Uint8Array {
  const body = [station, ...pairs.flat()];
  const wire = [header, ...body.flatMap(escaped)];
  if (secure) {
    const crc = crcOf([header, ...body], dialect);
    const crcBytes = [crc & 0xff, crc >> 8];
    wire.push(...(dialect === 'standard' ? crcBytes.flatMap(escaped) : crcBytes));
  }
  return Uint8Array.from([...wire, TERMINATOR]);
}
