/** Modbus requests and answers, without their framing. */
import type { Table } from '../../../model/link-settings';
import { range } from '../../../util/collections';
import { isRegister } from './address';
import type { Block } from './address';

export const READ: Record<Table, number> = { coil: 1, discrete: 2, holding: 3, input: 4 };
export const WRITE = { coil: 5, register: 6, coils: 15, registers: 16 } as const;
export const EXCEPTION = 0x80;
export const COIL_ON = 0xff00;

/** The protocol's own limits on one request. */
export const LIMITS = { readBits: 2000, readRegisters: 125, writeBits: 1968, writeRegisters: 123 } as const;

export const Exception = { illegalFunction: 1, illegalAddress: 2, illegalValue: 3 } as const;

const exceptionNames: Record<number, string> = {
  1: 'illegal function',
  2: 'illegal data address',
  3: 'illegal data value',
  4: 'device failure',
  5: 'acknowledge',
  6: 'device busy',
  8: 'memory parity error',
  10: 'gateway path unavailable',
  11: 'gateway target did not respond',
};

export const describeException = (code: number): string => `exception ${code} (${exceptionNames[code] ?? 'unknown'})`;

export const be16 = (value: number): number[] => [value >> 8, value & 0xff];
export const byteCount = (table: Table, count: number): number =>
  isRegister(table) ? count * 2 : Math.ceil(count / 8);

export function packValues(table: Table, values: readonly number[]): number[] {
  if (isRegister(table)) return values.flatMap(be16);
  return range(0, byteCount(table, values.length)).map((byte) =>
    values.slice(byte * 8, byte * 8 + 8).reduce((packed, value, index) => packed | (value << index), 0),
  );
}

export const unpackValues = (table: Table, count: number, data: Buffer): number[] =>
  range(0, count).map((at) =>
    isRegister(table) ? data.readUInt16BE(at * 2) : (data.readUInt8(at >> 3) >> (at & 7)) & 1,
  );

/** A request, with how its answer must begin and how long that must be. */
export interface Request {
  pdu: Buffer;
  answer: { begins: Buffer; length: number };
}

export function readRequest({ table, address, count }: Block): Request {
  const size = byteCount(table, count);
  return {
    pdu: Buffer.from([READ[table], ...be16(address), ...be16(count)]),
    answer: { begins: Buffer.from([READ[table], size]), length: 2 + size },
  };
}

export function writeRequest({ table, address, count }: Block, values: readonly number[]): Request {
  const head = [isRegister(table) ? WRITE.registers : WRITE.coils, ...be16(address), ...be16(count)];
  const data = packValues(table, values);
  return { pdu: Buffer.from([...head, data.length, ...data]), answer: { begins: Buffer.from(head), length: 5 } };
}

/** Functions 5 and 6, whose answer is a copy of the request. */
export function singleWriteRequest({ table, address }: Block, value: number): Request {
  const [code, word] = isRegister(table) ? [WRITE.register, value] : [WRITE.coil, value ? COIL_ON : 0];
  const pdu = Buffer.from([code, ...be16(address), ...be16(word)]);
  return { pdu, answer: { begins: pdu, length: pdu.length } };
}

export const isSingleWrite = ({ pdu }: Request): boolean => pdu[0] === WRITE.coil || pdu[0] === WRITE.register;

/** The exception code, if the answer is an exception to this request. */
export const exceptionIn = (answer: Buffer, { pdu }: Request): number | undefined =>
  answer.length === 2 && answer[0] === (pdu.readUInt8(0) | EXCEPTION) ? answer[1] : undefined;

export const fits = (answer: Buffer, { answer: { begins, length } }: Request): boolean =>
  answer.length === length && answer.subarray(0, begins.length).equals(begins);
