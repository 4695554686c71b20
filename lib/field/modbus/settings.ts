import { wordsHolding } from '../packing';
import { blocksOf, isRegister, modbusPacking } from './address';
import type { Block, Cell } from './address';
import type { Framing } from './framing';

export interface ModbusSettings {
  framing: Framing;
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

/** The requests that read these bits. */
export const readBlocks = (bits: readonly number[], { maxRegisters, maxBits, maxGap }: ModbusSettings): Block[] =>
  blocksOf(wordsHolding(modbusPacking, bits), (table) => (isRegister(table) ? maxRegisters : maxBits), maxGap);
