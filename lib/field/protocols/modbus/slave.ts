import { tables } from '../../../model/link-settings';
import type { ModbusSettings } from '../../../model/link-settings';
import { range } from '../../../util/collections';
import type { EquipmentContext, EquipmentStation } from '../../drivers/driver';
import { packWord, unpackWord } from '../../packing';
import { isRegister, modbusPacking, wordAt } from './address';
import type { Block } from './address';
import { encodeFrame, MAX_PDU, rtuFrameAt, tcpFrames } from './framing';
import type { Frame } from './framing';
import { byteCount, COIL_ON, Exception, EXCEPTION, LIMITS, packValues, READ, unpackValues, WRITE } from './pdu';
import { readBlocks } from './settings';

/** How long the RTU request at `at` would be. One with a function that we do not know must fill what has arrived. */
function requestLength(bytes: Buffer, at: number): number {
  const code = bytes[at + 1] ?? 0;
  if (code === WRITE.coils || code === WRITE.registers) return 6 + (bytes[at + 6] ?? 0);
  return code >= 1 && code <= WRITE.register ? 5 : Math.max(1, bytes.length - at - 3);
}

/** The slave end of one connection. It has the addresses that the bit list has, and keeps to the link's limits. */
export class ModbusSlave {
  private buffer: Buffer = Buffer.alloc(0);
  /** By unit. */
  private readonly maps = new Map<number, { readable: Set<number>; writable: Set<number> }>();

  constructor(
    private readonly settings: ModbusSettings,
    private readonly context: EquipmentContext,
  ) {
    const { knownRegisters } = settings;
    for (const { address, indications, controls } of context.stations) {
      const blocks = [
        ...readBlocks(indications, settings),
        ...(knownRegisters ? [{ ...knownRegisters, count: 8 }] : []),
      ];
      const writable = new Set(controls.map(modbusPacking.wordOf));
      const readable = new Set([...blocks.flatMap((block) => range(wordAt(block), block.count)), ...writable]);
      this.maps.set(address, { readable, writable });
    }
  }

  receive(bytes: Uint8Array): void {
    this.buffer = Buffer.concat([this.buffer, bytes]);
    for (const frame of this.settings.framing === 'tcp' ? this.takeTcp() : this.takeRtu()) {
      const station = this.maps.has(frame.unit) ? this.context.station(frame.unit) : undefined;
      const answer = station && this.serve(frame, station);
      if (answer === undefined || (typeof answer === 'number' && this.settings.noExceptions)) continue;
      const pdu = Buffer.from(typeof answer === 'number' ? [frame.pdu.readUInt8(0) | EXCEPTION, answer] : answer);
      this.context.send(encodeFrame({ ...frame, pdu }, this.settings.framing));
    }
  }

  private takeTcp(): Frame[] {
    const { frames, rest } = tcpFrames(this.buffer);
    this.buffer = rest;
    return frames;
  }

  private takeRtu(): Frame[] {
    const frames: Frame[] = [];
    for (let at = 0; at < this.buffer.length; at++) {
      const frame =
        this.maps.has(this.buffer.readUInt8(at)) && rtuFrameAt(this.buffer, at, requestLength(this.buffer, at));
      if (!frame) continue;
      frames.push(frame);
      this.buffer = this.buffer.subarray(at + frame.pdu.length + 3);
      at = -1;
    }
    this.buffer = this.buffer.subarray(-(MAX_PDU + 3));
    return frames;
  }

  /** The answer's PDU, or an exception code. */
  private serve({ unit, pdu }: Frame, station: EquipmentStation): number[] | number {
    const code = pdu.readUInt8(0);
    const read = tables.find((table) => READ[table] === code);
    if (!read && !Object.values<number>(WRITE).includes(code)) return Exception.illegalFunction;
    if (pdu.length < 5) return Exception.illegalValue;
    const single = code === WRITE.coil || code === WRITE.register;
    if (!read && !single && this.settings.writes === 'single') return Exception.illegalFunction;
    const table = read ?? (code === WRITE.coil || code === WRITE.coils ? 'coil' : 'holding');
    const block: Block = { table, address: pdu.readUInt16BE(1), count: single ? 1 : pdu.readUInt16BE(3) };
    const values = read ? [] : single ? singleValue(block, pdu.readUInt16BE(3)) : writtenValues(block, pdu);
    const limit = isRegister(table) ? this.settings.maxRegisters : this.settings.maxBits;
    if (!values || block.count < 1 || block.count > limit) return Exception.illegalValue;

    const words = range(wordAt(block), block.count);
    const known = this.maps.get(unit)?.[read ? 'readable' : 'writable'];
    if (block.address + block.count > 0x10000 || !words.every((word) => known?.has(word)))
      return Exception.illegalAddress;
    if (read) {
      const levels = station.indications();
      const data = packValues(
        table,
        words.map((word) => packWord(modbusPacking, word, (bit) => levels.get(bit))),
      );
      return [code, data.length, ...data];
    }
    station.control(new Map(words.flatMap((word, at) => unpackWord(modbusPacking, word, values[at] ?? 0))));
    return [...pdu.subarray(0, 5)];
  }
}

function singleValue({ table }: Block, value: number): number[] | undefined {
  if (isRegister(table)) return [value];
  return value === COIL_ON || value === 0 ? [Number(value === COIL_ON)] : undefined;
}

function writtenValues({ table, count }: Block, pdu: Buffer): number[] | undefined {
  const size = byteCount(table, count);
  const legal = count <= (isRegister(table) ? LIMITS.writeRegisters : LIMITS.writeBits);
  return legal && pdu[5] === size && pdu.length === 6 + size ? unpackValues(table, count, pdu.subarray(6)) : undefined;
}
