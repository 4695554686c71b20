/** How each sort of link writes a bit's address in its list. The field layer has one number for it. */
import { bytePacking } from '../../field/packing';
import type { Packing } from '../../field/packing';
import { GENISYS_BITS } from '../../field/protocols/genisys/settings';
import { bitAt, cellOf, isRegister, isWritable, modbusPacking, tableNames } from '../../field/protocols/modbus/address';
import { systems } from '../../field/systems';
import { tables } from '../../model/link-settings';
import type { Cell, Table } from '../../model/link-settings';
import type { LinkDef } from '../../model/links';
import type { Direction } from '../../model/objects';

export const DRIVER_BITS = 8192;
export const DUPLINE_CHANNELS = 128;
const GROUPS = 'ABCDEFGHIJKLMNOP';

/** What is wrong with one cell of a row. */
export class CellFault extends Error {
  constructor(
    readonly column: string,
    message: string,
  ) {
    super(message);
  }
}

export interface Addressing {
  packing: Packing;
  /** The columns that hold the address, and those of them that a list need not have. */
  columns: readonly string[];
  optional?: readonly string[];
  /** Throws a `CellFault`. */
  read(cell: (column: string) => string, direction: Direction): { bit: number; module?: string };
  /** The cells that would give this bit. */
  write(bit: number): Record<string, string | number>;
  describe(bit: number): string;
  /** For writing a list: where to start, the bit after this one, and how many a station holds. */
  first(direction: Direction): number;
  next(bit: number): number;
  capacity: number;
}

export function wholeIn(column: string, text: string, min: number, max: number): number {
  if (!/^\d{1,6}(\.0+)?$/.test(text)) throw new CellFault(column, `${column} must be a whole number, not "${text}"`);
  if (Number(text) < min || Number(text) > max)
    throw new CellFault(column, `${column} ${Number(text)} is outside ${min} to ${max}`);
  return Number(text);
}

const numbered = ({ firstBit }: LinkDef, capacity: number): Addressing => ({
  packing: bytePacking,
  columns: ['bit'],
  read: (cell) => ({ bit: wholeIn('bit', cell('bit'), firstBit, capacity - 1 + firstBit) - firstBit }),
  write: (bit) => ({ bit: bit + firstBit }),
  describe: (bit) => `bit ${bit + firstBit}`,
  first: () => 0,
  next: (bit) => bit + 1,
  capacity,
});

const cellAt = (bit: number): Cell => cellOf(modbusPacking.wordOf(bit));
const nextModbusBit = (bit: number): number => bit + (isRegister(cellAt(bit).table) ? 1 : 16);

/** The first digit of a reference such as 40001. */
const referenceDigits: Record<Table, number> = { coil: 0, discrete: 1, input: 3, holding: 4 };

function tableIn(text: string): Table {
  const word = text.toLowerCase().replace(/\s+/g, ' ').replace(/s$/, '');
  // "Input" alone could be a discrete input or an input register.
  const table = tables.find((each) => tableNames[each] === word || (each === word && each !== 'input'));
  if (!table) throw new CellFault('table', `table must be ${Object.values(tableNames).join(' or ')}, not "${text}"`);
  return table;
}

function referenceIn(text: string): Cell {
  const digits = text.replace(/\.0+$/, '').padStart(5, '0');
  const table = tables.find((each) => String(referenceDigits[each]) === digits[0]);
  const address = /^\d{5,6}$/.test(digits) ? Number(digits.slice(1)) - 1 : -1;
  if (table && address >= 0 && address <= 0xffff) return { table, address };
  throw new CellFault('address', `address must be a reference like 00001, 10001, 30001 or 40001, not "${text}"`);
}

function modbus({ firstBit, firstAddress = 0 }: LinkDef): Addressing {
  const references = firstAddress > 1;
  const written = ({ table, address }: Cell): string =>
    references
      ? referenceDigits[table] + String(address + 1).padStart(address < 9999 ? 4 : 5, '0')
      : String(address + firstAddress);
  return {
    packing: modbusPacking,
    columns: [...(references ? [] : ['table']), 'address', 'bit'],
    optional: ['bit'],
    read(cell, direction) {
      const at = references
        ? referenceIn(cell('address'))
        : {
            table: tableIn(cell('table')),
            address: wholeIn('address', cell('address'), firstAddress, 0xffff + firstAddress) - firstAddress,
          };
      if (references && cell('table') && tableIn(cell('table')) !== at.table) {
        throw new CellFault('table', `address ${cell('address')} is a ${tableNames[at.table]}, not "${cell('table')}"`);
      }
      if (direction === 'control' && !isWritable(at.table)) {
        throw new CellFault(
          references ? 'address' : 'table',
          `a control cannot be written to ${tableNames[at.table]}s`,
        );
      }
      if (isRegister(at.table))
        return { bit: bitAt(at, wholeIn('bit', cell('bit'), firstBit, 15 + firstBit) - firstBit) };
      if (!['', '-', String(firstBit)].includes(cell('bit')))
        throw new CellFault('bit', `a ${tableNames[at.table]} is one bit, so leave bit empty`);
      return { bit: bitAt(at) };
    },
    write: (bit) => ({
      table: tableNames[cellAt(bit).table],
      address: written(cellAt(bit)),
      bit: isRegister(cellAt(bit).table) ? (bit & 15) + firstBit : '',
    }),
    describe: (bit) =>
      `${tableNames[cellAt(bit).table]} ${written(cellAt(bit))}${isRegister(cellAt(bit).table) ? ` bit ${(bit & 15) + firstBit}` : ''}`,
    first: (direction) => bitAt({ table: direction === 'control' ? 'holding' : 'input', address: 0 }),
    next: nextModbusBit,
    capacity: 16_000,
  };
}

/** Sixteen channels to a register, or one to each input or coil. */
function dupline({ block = { table: 'holding', address: 0 } }: LinkDef): Addressing {
  const step = isRegister(block.table) ? 1 : 16;
  const channelOf = (bit: number): string => {
    const index = (bit - bitAt(block)) / step;
    return `${GROUPS[index >> 3]}${(index & 7) + 1}`;
  };
  return {
    packing: modbusPacking,
    columns: ['channel', 'module'],
    read(cell) {
      const [, group = '', number] = /^([A-P])\s?([1-8])$/.exec(cell('channel').toUpperCase()) ?? [];
      if (!number) throw new CellFault('channel', `channel must be A1 to P8, not "${cell('channel')}"`);
      return { bit: bitAt(block) + (GROUPS.indexOf(group) * 8 + Number(number) - 1) * step, module: cell('module') };
    },
    write: (bit) => ({ channel: channelOf(bit), module: `TX${channelOf(bit)[0]}` }),
    describe: (bit) => `channel ${channelOf(bit)}`,
    first: () => bitAt(block),
    next: nextModbusBit,
    capacity: DUPLINE_CHANNELS,
  };
}

/** A module's data is in the register of its address, and its status 256 registers further on. */
export const IMAC_STATUS_OFFSET = 256;

function imac({ firstBit, block = { table: 'holding', address: 0 } }: LinkDef): Addressing {
  const moduleOf = (bit: number): number => cellAt(bit).address % IMAC_STATUS_OFFSET;
  return {
    packing: modbusPacking,
    columns: ['module', 'bit'],
    read(cell) {
      const address = wholeIn('module', cell('module'), 1, 255);
      return {
        bit: bitAt({ table: block.table, address }, wholeIn('bit', cell('bit'), firstBit, 15 + firstBit) - firstBit),
        module: String(address),
      };
    },
    write: (bit) => ({ module: moduleOf(bit), bit: (bit & 15) + firstBit }),
    describe: (bit) =>
      `module ${moduleOf(bit)} ${cellAt(bit).address >= IMAC_STATUS_OFFSET ? 'status ' : ''}bit ${(bit & 15) + firstBit}`,
    first: () => bitAt({ table: block.table, address: 1 }),
    next: nextModbusBit,
    capacity: 255 * 16,
  };
}

export function addressingOf(link: LinkDef): Addressing {
  const { addressing } = systems[link.system];
  if (addressing) return addressing === 'dupline' ? dupline(link) : imac(link);
  return link.modbus ? modbus(link) : numbered(link, link.driver ? DRIVER_BITS : GENISYS_BITS);
}
