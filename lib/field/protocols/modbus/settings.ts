import type { ModbusSettings } from '../../../model/link-settings';
import { wordsHolding } from '../../packing';
import { blocksOf, isRegister, modbusPacking } from './address';
import type { Block } from './address';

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
