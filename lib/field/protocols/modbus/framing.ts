import type { Framing } from '../../../model/link-settings';
import { crc16 } from '../../crc';
import { be16 } from './pdu';

export const MAX_PDU = 253;
const MBAP = 7;

export interface Frame {
  unit: number;
  pdu: Buffer;
  /** The transaction number; 0 in RTU, which has none. */
  id: number;
}

export function encodeFrame({ unit, pdu, id }: Frame, framing: Framing): Buffer {
  if (framing === 'tcp') return Buffer.from([...be16(id), 0, 0, ...be16(pdu.length + 1), unit, ...pdu]);
  const crc = crc16([unit, ...pdu], 0xffff);
  return Buffer.from([unit, ...pdu, crc & 0xff, crc >> 8]);
}

/** The RTU frame that starts at `at` with a PDU of this length, if it has all arrived and its CRC is right. */
export function rtuFrameAt(bytes: Buffer, at: number, pduLength: number): Frame | undefined {
  const frame = bytes.subarray(at, at + pduLength + 3);
  if (frame.length < pduLength + 3 || crc16(frame, 0xffff) !== 0) return undefined;
  return { unit: frame.readUInt8(0), pdu: frame.subarray(1, -2), id: 0 };
}

/** The frames at the front of a TCP stream. Once a header is `broken`, nothing after it can be found again. */
export function tcpFrames(bytes: Buffer): { frames: Frame[]; rest: Buffer; broken: boolean } {
  const frames: Frame[] = [];
  let rest = bytes;
  while (rest.length >= MBAP) {
    const pduLength = rest.readUInt16BE(4) - 1;
    if (rest.readUInt16BE(2) !== 0 || pduLength < 1 || pduLength > MAX_PDU) {
      return { frames, rest: Buffer.alloc(0), broken: true };
    }
    if (rest.length < MBAP + pduLength) break;
    frames.push({ id: rest.readUInt16BE(0), unit: rest.readUInt8(6), pdu: rest.subarray(MBAP, MBAP + pduLength) });
    rest = rest.subarray(MBAP + pduLength);
  }
  return { frames, rest, broken: false };
}
