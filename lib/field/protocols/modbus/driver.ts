import type { ModbusSettings, Table } from '../../../model/link-settings';
import { range } from '../../../util/collections';
import { Refusal } from '../../drivers/driver';
import type { Driver, DriverContext, DriverSession, DriverStation } from '../../drivers/driver';
import { Readings } from '../../link';
import type { BitLevels } from '../../link';
import { packWord, wordsHolding } from '../../packing';
import { blocksOf, isRegister, modbusPacking, tableNames, wordAt } from './address';
import type { Block } from './address';
import { ModbusClient } from './client';
import { Fence } from './fence';
import {
  describeException,
  Exception,
  exceptionIn,
  LIMITS,
  readRequest,
  singleWriteRequest,
  unpackValues,
  writeRequest,
} from './pdu';
import type { Request } from './pdu';
import { readBlocks } from './settings';
import { ModbusSlave } from './slave';

const wordsIn = (block: Block): number[] => range(wordAt(block), block.count);
const describeBlock = ({ table, address, count }: Block): string =>
  `${tableNames[table]}${count > 1 ? `s ${address} to ${address + count - 1}` : ` ${address}`} (as the wire counts)`;

function noteChanges(levels: Readings, firstWord: number, before: readonly number[], now: readonly number[]): void {
  for (let index = 0; index < now.length; index++) {
    const value = now[index] ?? 0;
    const difference = value ^ (before[index] ?? 0);
    if (difference === 0) continue;
    for (const [place, bit] of modbusPacking.bitsIn(firstWord + index).entries()) {
      if (!((difference >> place) & 1) || !levels.has(bit)) continue;
      levels.set(bit, ((value >> place) & 1) === 1);
      levels.changed.push(bit);
    }
  }
}

class ModbusSession implements DriverSession {
  private readonly client: ModbusClient;
  private readonly known = new WeakMap<readonly number[], { blocks: Block[]; values: number[][]; levels: Readings }>();
  private readonly fences = new Map<number, Fence>();
  /** The unit that was asked last. */
  private unit: number | undefined;

  constructor(
    private readonly settings: ModbusSettings,
    context: DriverContext,
  ) {
    this.client = new ModbusClient(settings.framing, context, () => this.doubt());
    for (const { address, indications } of settings.framing === 'rtu' ? context.stations : []) {
      this.fences.set(address, new Fence(readBlocks(indications, settings), settings));
    }
  }

  receive(bytes: Uint8Array): void {
    this.client.receive(bytes);
  }

  abandon(): void {
    this.client.abandon();
    this.doubt();
  }

  parts({ indications }: DriverStation): number[][] {
    return readBlocks(indications, this.settings).map((block) => {
      const first = wordAt(block);
      return indications.filter(
        (bit) => modbusPacking.wordOf(bit) >= first && modbusPacking.wordOf(bit) < first + block.count,
      );
    });
  }

  async read(unit: number, bits: readonly number[]): Promise<BitLevels> {
    const part = this.known.get(bits) ?? {
      blocks: readBlocks(bits, this.settings),
      values: [],
      levels: new Readings(),
    };
    this.known.set(bits, part);
    const { blocks, levels } = part;
    if (blocks.length === 0) throw new Error('it has no indications to read');
    const values: number[][] = [];
    for (const block of blocks) {
      const answer = await this.ask(unit, readRequest(block), () => `reading ${describeBlock(block)}`);
      const read = unpackValues(block.table, block.count, answer.subarray(2));
      const fence = this.fences.get(unit);
      if (fence?.hasTwin(block) && read.join() !== part.values[values.length]?.join()) await this.confirm(unit, fence);
      values.push(read);
    }
    if (levels.count++ === 0) for (const bit of bits) levels.set(bit, false);
    levels.changed = [];
    blocks.forEach((block, at) => noteChanges(levels, wordAt(block), part.values[at] ?? [], values[at] ?? []));
    part.values = values;
    return levels;
  }

  /** Whole registers, and neighbours in one request. */
  async write(unit: number, levels: BitLevels): Promise<void> {
    const { maxRegisters, maxBits } = this.settings;
    const single = this.settings.writes === 'single';
    const limitOf = (table: Table): number =>
      single
        ? 1
        : isRegister(table)
          ? Math.min(maxRegisters, LIMITS.writeRegisters)
          : Math.min(maxBits, LIMITS.writeBits);
    for (const block of blocksOf(wordsHolding(modbusPacking, [...levels.keys()]), limitOf, 0)) {
      const values = wordsIn(block).map((word) => packWord(modbusPacking, word, (bit) => levels.get(bit)));
      const request = single ? singleWriteRequest(block, values[0] ?? 0) : writeRequest(block, values);
      const hint = (code: number): string =>
        code === Exception.illegalFunction && !single ? '. If it lacks functions 15 and 16, set writes: single' : '';
      await this.ask(unit, request, (code) => `writing ${describeBlock(block)}${hint(code)}`);
    }
  }

  private doubt(): void {
    const fence = this.fences.get(this.unit ?? -1);
    if (fence) fence.needed = true;
  }

  /** If the last answer was a repeat of the one before, the true one is still to come, and comes before the fence's. */
  private async confirm(unit: number, fence: Fence): Promise<void> {
    const { extras } = this.client;
    const strayed = fence.needed;
    await this.client.ask(unit, fence.request, fence.orException);
    fence.passed();
    if (strayed || this.client.extras > extras) throw new Error('it answered twice');
  }

  private async ask(unit: number, request: Request, doing: (code: number) => string): Promise<Buffer> {
    const fence = this.fences.get(unit);
    this.unit = unit;
    if (fence?.needed) {
      await this.client.ask(unit, fence.request, fence.orException);
      fence.passed();
    }
    const answer = await this.client.ask(unit, request);
    const code = exceptionIn(answer, request);
    if (code === undefined) return answer;
    // The other exceptions say that the device or its gateway is in trouble, and leave it open whether it acted.
    const final = Object.values<number>(Exception).includes(code);
    throw new (final ? Refusal : Error)(`${describeException(code)} on ${doing(code)}`);
  }
}

export const modbusDriver = (settings: ModbusSettings): Required<Driver> => ({
  api: 1,
  open: (context) => new ModbusSession(settings, context),
  equipment: (context) => new ModbusSlave(settings, context),
});
