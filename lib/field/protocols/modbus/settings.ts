import { wordsHolding } from '../../packing';
import { blocksOf, isRegister, modbusPacking } from './address';
import type { Block, Cell } from './address';
import type { Framing } from './framing';

export const writeStyles = ['multiple', 'single'] as const;

export interface ModbusSettings {
  framing: Framing;
  /** `single` writes with functions 5 and 6, in place of 15 and 16. */
  writes?: (typeof writeStyles)[number];
  /** The most that one request may read or write. */
  maxRegisters: number;
  maxBits: number;
  /** How many unlisted addresses a read may run across. */
  maxGap: number;
  /** The first of eight registers that the make is known to have. */
  knownRegisters?: Cell;
  /** Whether the make meets a request that it cannot serve with silence, not with an exception. */
  noExceptions?: boolean;
}

/** A read of 17 to 24 bits from 768 to 1023 is a well-formed answer to itself, so it is made in two. */
function unlikeItsAnswer(block: Block): Block[] {
  const { table, address, count } = block;
  if (isRegister(table) || address >> 8 !== 3 || Math.ceil(count / 8) !== 3) return [block];
  return [
    { table, address, count: 16 },
    { table, address: address + 16, count: count - 16 },
  ];
}

/** The requests that read these bits. */
export const readBlocks = (bits: readonly number[], { maxRegisters, maxBits, maxGap }: ModbusSettings): Block[] =>
  blocksOf(wordsHolding(modbusPacking, bits), (table) => (isRegister(table) ? maxRegisters : maxBits), maxGap).flatMap(
    unlikeItsAnswer,
  );
