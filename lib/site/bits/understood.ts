/** Every named bit of a link as it was understood, for an engineer to check against the equipment. */
import { cellOf } from '../../field/protocols/modbus/address';
import type { Table } from '../../model/link-settings';
import type { BitDef } from '../../model/links';
import type { Direction } from '../../model/objects';
import { functionsOf } from '../../railway/catalogue';
import { isAssumed } from '../naming/senses';
import { addressingOf } from './addressing';
import type { Binding } from './binding';
import { sortOf } from './matching';

export interface UnderstoodBit {
  link: string;
  station: number;
  direction: Direction;
  name: string;
  inverted: boolean;
  /** From 0; within the register, for Modbus. */
  bit: number;
  /** For Modbus only. The address is from 0. */
  table?: Table;
  address?: number;
  /** Whether our sources leave its sense open. */
  assumed: boolean;
  /** What it is for, each as `OBJECT.function`. */
  uses: string[];
  /** The level on the wire that says or does what `means` has. Neither is given for a bit that nothing uses. */
  level?: 0 | 1;
  means?: string;
}

function senseOf(bit: BitDef, { link, all, bind }: Binding): Pick<UnderstoodBit, 'assumed' | 'level' | 'means'> {
  const [use] = bit.uses;
  const def = use && all.get(use.object);
  if (!use || !def) return { assumed: false };
  const meaning = functionsOf(def, bit.direction)[use.function]?.meaning ?? use.function;
  const byHand = [def.id, sortOf(def)].some((owner) => bind[bit.direction].has(`${owner}.${use.function}`));
  const source =
    use.reading === 'part' && link.sources.find((each) => each.object === def.id && each.function === use.function);
  const high = source
    ? source.logic.flat().find(({ name }) => name === (bit.copyOf ?? bit.name))?.high
    : use.reading !== 'inverse';
  return {
    assumed: !byHand && isAssumed(link.naming, def, bit.direction, use.function),
    level: high === bit.invert ? 0 : 1,
    means: source ? `${meaning} (with other bits)` : meaning,
  };
}

function understood(def: BitDef, binding: Binding): UnderstoodBit {
  const { link, station, direction, name, invert, bit, uses } = def;
  return {
    link,
    station,
    direction,
    name,
    inverted: invert,
    ...(binding.link.modbus ? { bit: bit & 15, ...cellOf(bit >> 4) } : { bit }),
    uses: uses.map((use) => `${use.object}.${use.function}`),
    ...senseOf(def, binding),
  };
}

export const understoodBits = (binding: Binding): UnderstoodBit[] =>
  binding.link.bits.map((bit) => understood(bit, binding));

/** The same as a table, with each address both as the list gives it and as it is sent. */
export function bitTable(binding: Binding): string {
  const { link } = binding;
  const addressing = addressingOf(link);
  const rows = link.bits.map((def) => {
    const { station, direction, name, inverted, bit, table, address, assumed, uses, level, means } = understood(
      def,
      binding,
    );
    return [
      String(station),
      direction,
      addressing.describe(def.bit),
      table ? `${table} ${address} bit ${bit}` : `byte ${bit >> 3} bit ${bit & 7}`,
      name,
      inverted ? 'yes' : 'no',
      uses[0] === undefined ? 'nothing' : uses[0] + (uses.length > 1 ? ` +${uses.length - 1}` : ''),
      means === undefined ? '' : `${level} = ${means}${assumed ? '  [assumed]' : ''}`,
    ];
  });
  const all = [
    ['Station', 'Direction', 'Listed as', 'On the wire, from 0', 'Name', 'Inverted', 'For', 'Sense'],
    ...rows,
  ];
  const widths = all.reduce<number[]>((most, row) => row.map((cell, at) => Math.max(cell.length, most[at] ?? 0)), []);
  return [
    `Link ${link.id}: ${link.bitsFile}, in the ${link.naming} scheme`,
    ...all.map((row) =>
      row
        .map((cell, at) => cell.padEnd(widths[at] ?? 0))
        .join('  ')
        .trimEnd(),
    ),
  ].join('\n');
}
