/** The field layer gives every bit one number. Here that number holds a table, an address and a bit of a register. */
import { tables } from '../../../model/link-settings';
import type { Cell, Table } from '../../../model/link-settings';
import { must, range } from '../../../util/collections';
import { wordsHolding } from '../../packing';
import type { Packing } from '../../packing';

export const tableNames: Record<Table, string> = {
  coil: 'coil',
  discrete: 'discrete input',
  input: 'input register',
  holding: 'holding register',
};

export const isRegister = (table: Table): boolean => table === 'input' || table === 'holding';
export const isWritable = (table: Table): boolean => table === 'coil' || table === 'holding';

export const wordAt = ({ table, address }: Cell): number => tables.indexOf(table) * 0x10000 + address;
export const cellOf = (word: number): Cell => ({ table: must(tables[word >> 16], 'table'), address: word & 0xffff });
export const bitAt = (cell: Cell, bit = 0): number => wordAt(cell) * 16 + bit;

/** Only words that hold a listed bit are in the image: any other address may be someone else's. */
export const modbusPacking: Packing = {
  wordOf: (bit) => bit >> 4,
  bitsIn: (word) => range(word * 16, isRegister(cellOf(word).table) ? 16 : 1),
  wordsFor: (bits) => wordsHolding(modbusPacking, bits),
};

export interface Block extends Cell {
  count: number;
}

/** Joins ascending words into as few blocks as the limits allow. */
export function blocksOf(words: readonly number[], limitOf: (table: Table) => number, maxGap: number): Block[] {
  const blocks: Block[] = [];
  for (const { table, address } of words.map(cellOf)) {
    const last = blocks.at(-1);
    const joins = last?.table === table && address - last.address - last.count <= maxGap;
    if (joins && address - last.address < limitOf(table)) last.count = address - last.address + 1;
    else blocks.push({ table, address, count: 1 });
  }
  return blocks;
}
