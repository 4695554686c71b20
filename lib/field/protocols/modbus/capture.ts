import { tables } from '../../../model/link-settings';
import type { Framing } from '../../../model/link-settings';
import { segmentsOf } from '../../capture';
import { tableNames } from './address';
import { MAX_PDU, rtuFrameAt, tcpFrames } from './framing';
import type { Frame } from './framing';
import { describeException, EXCEPTION, READ, WRITE } from './pdu';

export interface ModbusLine {
  t: unknown;
  dir: string | undefined;
  ok: boolean;
  text: string;
}

/** Addresses are as the wire counts them. */
function describe({ unit, pdu }: Frame, fromMaster: boolean): string {
  const code = pdu.readUInt8(0);
  const table = tables.find((each) => READ[each] === (code & ~EXCEPTION));
  const written = Object.entries(WRITE).find(([, each]) => each === (code & ~EXCEPTION))?.[0];
  const start = `unit ${unit}, ${table ? `read ${tableNames[table]}s` : written ? `write ${written}` : `function ${code & ~EXCEPTION}`}`;
  if (code & EXCEPTION) return `${start}: ${describeException(pdu[1] ?? 0)}`;
  // Only an answer of three bytes of bits has the length of a request.
  const answer = pdu.length !== 5 || (pdu[1] === 3 && code <= READ.discrete && !fromMaster);
  if ((table && answer) || pdu.length < 5 || !(table || written))
    return `${start}: ${pdu.subarray(table ? 2 : 1).toString('hex')}`;
  const [address, value] = [pdu.readUInt16BE(1), pdu.readUInt16BE(3)];
  if (code === WRITE.coil || code === WRITE.register) return `${start} ${address}: ${pdu.subarray(3).toString('hex')}`;
  return `${start} ${address} to ${address + value - 1}${pdu.length > 6 ? `: ${pdu.subarray(6).toString('hex')}` : ''}`;
}

function framesIn(bytes: Buffer, framing: Framing): { frames: Frame[]; rest: Buffer } {
  if (framing === 'tcp') return tcpFrames(bytes).broken ? { frames: [], rest: bytes } : tcpFrames(bytes);
  const frame = bytes.length >= 4 && bytes.length <= MAX_PDU + 3 ? rtuFrameAt(bytes, 0, bytes.length - 3) : undefined;
  return frame ? { frames: [frame], rest: Buffer.alloc(0) } : { frames: [], rest: bytes };
}

/** The direction of the first line is the master's. A frame may span lines, until the other side speaks. */
export function decodeModbus(text: string, framing: Framing): ModbusLine[] {
  const segments = segmentsOf(text);
  let held: Buffer = Buffer.alloc(0);
  return segments.flatMap(({ t, dir, bytes }, index) => {
    const { frames, rest } = framesIn(Buffer.concat([held, bytes]), framing);
    const next = segments[index + 1];
    const ended = rest.length > 0 && (!next || next.dir !== dir || rest.length > 2 * MAX_PDU);
    held = ended ? Buffer.alloc(0) : rest;
    const lines = frames.map((frame) => ({ t, dir, ok: true, text: describe(frame, dir === segments[0]?.dir) }));
    return ended
      ? [
          ...lines,
          {
            t,
            dir,
            ok: false,
            text: `REJECTED (${framing === 'rtu' ? 'bad CRC' : 'not a whole frame'}) ${rest.toString('hex')}`,
          },
        ]
      : lines;
  });
}
