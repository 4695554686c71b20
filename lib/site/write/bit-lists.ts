/** Gives addresses to the functions that a bit list lacks, for a site that has no real interlocking's list. */
import { systems } from '../../field/systems';
import { boundOf, directions } from '../../model/objects';
import type { Direction, ObjectDef } from '../../model/objects';
import { groupBy, must } from '../../util/collections';
import { InputError } from '../../util/errors';
import { addressingOf } from '../bits/addressing';
import type { Binding } from '../bits/binding';
import { essentialsLacking, usualNames } from '../bits/function-rules';
import { columnsOf } from '../bits/headings';
import { needsOf } from '../bits/matching';
import type { WantedFunction } from '../bits/matching';
import { sortOfColumn } from '../bits/sense-columns';
import { roomFor, SPARE_SHARE } from '../bits/system-rules';
import { buildLinksOf, checkSite } from '../check';
import type { ReadFile } from '../check';
import { formatProblem } from '../format/problems';

/** Each station is filled only this far, to leave room for its spare bits. */
const FILL = 0.85;
/** Functions that few real interlockings have. An entry in the layout asks for them with `with`. */
const isExtra = ({ def, spec }: WantedFunction): boolean => spec.extra !== undefined && !def.with?.includes(spec.extra);

/** Whether a generated list gives a new object this function. */
function wanted(need: WantedFunction, { link, objects }: Binding): boolean {
  const { def, direction, name, spec } = need;
  const system = systems[link.system];
  if (isExtra(need)) return false;
  if (direction === 'control' && (system.controls === 'none' || link.indicationOnly)) return false;
  if (name === 'blocked' || name === 'block')
    return (
      def.kind === 'track' && (link.naming === 'microlok' || link.naming === 'principles') && system.controls === 'any'
    );
  if (def.kind === 'axleCounter')
    return direction === 'indication' || (system.controls === 'any' && spec.drive !== undefined);
  if (def.kind === 'route' && (link.separateControls || name === 'call' || name === 'called'))
    return link.separateControls && ['call', 'called', 'cancel'].includes(name);
  if (def.kind === 'route' && direction === 'control' && name !== 'cancel') {
    const ringed = objects.some(
      (each) => each.kind === 'equipment' && each.type === 'ringCircuit' && each.covers.includes(def.id),
    );
    return ringed !== (name === 'request');
  }
  if (def.kind === 'track') return name !== 'commsOk' || def.axleCounter !== undefined;
  if (def.kind !== 'signal') return true;
  if (name === 'shunt' || name === 'shuntApproachFree') {
    return (
      def.type === 'main' &&
      objects.some((each) => each.kind === 'route' && each.entrance === def.id && each.class === 'shunt')
    );
  }
  return !(name === 'green' && def.type === 'shunt') && !(name === 'approachFree' && def.type === 'automatic');
}

/** An object that is in the list already gets only what it cannot do without, or asks for: the rest was left out on purpose. */
function lacking(def: ObjectDef, binding: Binding): WantedFunction[] {
  const has = ({ direction, name }: Pick<WantedFunction, 'direction' | 'name'>): boolean =>
    boundOf(def, direction).includes(name);
  const absent = needsOf(def).filter((need) => !has(need) && wanted(need, binding));
  if (def.indications.length + def.controls.length === 0) return absent;
  // A new route from a signal that has separate controls already shares its call.
  if (def.kind === 'route' && def.indications.includes('called')) return absent;
  // A new axle counter's communications are an indication of its track.
  const newCounter = def.kind === 'track' && binding.all.get(def.axleCounter ?? '')?.indications.length === 0;
  const asked = absent.filter(({ name, spec }) => spec.extra !== undefined || (newCounter && name === 'commsOk'));
  return [...essentialsLacking(def, has), ...asked];
}

interface NewBit {
  station: number;
  direction: Direction;
  name: string;
  /** Bits of different bands never share a word. */
  band: number;
  /** Controls that have the same one change together. */
  set?: string;
}

function newBits(binding: Binding): NewBit[] {
  const { link, list } = binding;
  const limit = Math.floor(addressingOf(link).capacity * FILL);
  const listed = new Set(list.rows.map(({ direction, name }) => `${direction} ${name}`));
  const counts = new Map(
    [...groupBy(list.rows, (row) => `${row.station} ${row.direction}`)].map(([key, rows]) => [
      key,
      roomFor(
        rows.map(({ bit }) => bit),
        binding,
      ),
    ]),
  );
  const countOf = (station: number, direction: Direction): number =>
    link.modbus ? 0 : (counts.get(`${station} ${direction}`) ?? 0);
  const homes = new Map(link.bits.flatMap(({ uses, station }) => uses.map(({ object }) => [object, station] as const)));
  let heartbeats = 0;

  return binding.objects.flatMap((def) => {
    // A steady control whose position is unknown keeps its word off the wire, so no pulse, least of all a route's
    // cancellation, is given a share of one. Each heartbeat needs a module of its own.
    const bits = lacking(def, binding).flatMap((need) =>
      usualNames(need, binding).flatMap((name) => {
        const { direction, spec } = need;
        if (listed.has(`${direction} ${name}`)) return [];
        listed.add(`${direction} ${name}`);
        const set = direction === 'control' && spec.group ? `${def.id} ${spec.group}` : undefined;
        return { direction, name, set, band: need.name === 'beat' ? ++heartbeats : Number(spec.drive === 'steady') };
      }),
    );
    const fits = (station: number): boolean =>
      directions.every(
        (direction) => countOf(station, direction) + bits.filter((bit) => bit.direction === direction).length <= limit,
      );
    const station =
      homes.get(def.id) ??
      link.stations.find((each) => each.interlocking === def.interlocking && fits(each.address))?.address;
    if (bits.length === 0) return [];
    if (station === undefined)
      throw new InputError(
        `Interlocking ${def.interlocking} has no room for ${def.id}; add another address to its stations`,
      );
    for (const { direction } of bits) counts.set(`${station} ${direction}`, countOf(station, direction) + 1);
    return bits.map((bit) => ({ ...bit, station }));
  });
}

/** The new rows of one station and direction, after its last, with enough spares after them. */
function placed(bits: readonly NewBit[], binding: Binding): Record<string, string | number>[] {
  const { link, list } = binding;
  const addressing = addressingOf(link);
  const { station, direction } = must(bits[0], 'bit');
  const dupline = systems[link.system].addressing === 'dupline';
  const before = list.rows.filter((row) => row.station === station && row.direction === direction);
  const taken = before.map(({ bit }) => bit);
  const rows: Record<string, string | number>[] = [];
  let next = taken.length > 0 ? addressing.next(Math.max(...taken)) : addressing.first(direction);
  const startsGroup = (): boolean =>
    dupline
      ? String(addressing.write(next).channel).endsWith('1')
      : addressing.packing.bitsIn(addressing.packing.wordOf(next))[0] === next;
  const full = (): boolean =>
    dupline ? taken.length >= addressing.capacity : !link.modbus && next >= addressing.capacity;
  const put = (name: string): void => {
    if (full())
      throw new InputError(
        `Station ${station} of link ${link.id} is full; add another address to its interlocking's stations`,
      );
    rows.push({ station, direction, ...addressing.write(next), name });
    taken.push(next);
    next = addressing.next(next);
  };

  for (const band of groupBy(
    bits.toSorted((a, b) => a.band - b.band),
    (bit) => bit.band,
  ).values()) {
    while ((direction === 'control' || dupline) && !startsGroup()) put('SPARE');
    const sets = groupBy(band, ({ set }) => set);
    for (const { name, set } of band) {
      // A single write carries one register, so a set must not run on into the next.
      const together = link.modbus?.writes === 'single' && set !== undefined ? (sets.get(set) ?? []) : [];
      if (together[0]?.name === name && (next & 15) + together.length > 16) while (!startsGroup()) put('SPARE');
      if (dupline && startsGroup()) put(`${addressing.write(next).module}_OK`);
      put(name);
    }
  }
  const used = before.filter(({ name }) => name).length + rows.filter(({ name }) => name !== 'SPARE').length;
  while (!dupline && !full() && roomFor(taken, binding) - used < used * SPARE_SHARE) put('SPARE');
  return rows;
}

export interface Addition {
  file: string;
  /** The whole file, with the new rows at its end, and those rows alone. */
  text: string;
  lines: string[];
  added: number;
}

/** The bit lists that need new rows. No row that is there is changed or moved. */
export function completeBitLists(read: ReadFile, exists: (file: string) => boolean): Addition[] {
  const headers = new Map(buildLinksOf(read).map((link) => [link.bitsFile, `${columnsOf(link).join(',')}\n`]));
  const { incurable, bindings } = checkSite((file) =>
    exists(file) || !headers.has(file) ? read(file) : new TextEncoder().encode(headers.get(file) ?? ''),
  );
  if (incurable.length > 0)
    throw new InputError(['Put these right first:', ...incurable.map(formatProblem)].join('\n'));
  return bindings.flatMap((binding) => {
    const { link, list } = binding;
    const bits = newBits(binding).sort((a, b) => a.station - b.station || b.direction.localeCompare(a.direction));
    if (bits.length === 0) return [];
    if (list.delimiter === undefined || /\.xlsx?$/i.test(link.bitsFile)) {
      throw new InputError(
        `${link.bitsFile} is a workbook, which is never written to. Add these to it, or save it as CSV: ${bits.map(({ name }) => name).join(', ')}`,
      );
    }
    const rows = [...groupBy(bits, ({ station, direction }) => `${station} ${direction}`).values()].flatMap((group) =>
      placed(group, binding),
    );
    // An empty cell under Active High could be taken to mean low.
    const cellOf = (cells: Record<string, string | number>, column: string): string | number =>
      Object.hasOwn(cells, column) ? (cells[column] ?? '') : sortOfColumn(column) === 'high' ? 'n/a' : '';
    const lines = rows.map((cells) => list.columns.map((column) => cellOf(cells, column)).join(list.delimiter));
    const added = rows.filter(({ name }) => name !== 'SPARE').length;
    return [{ file: link.bitsFile, text: `${list.text.replace(/\n*$/, '')}\n${lines.join('\n')}\n`, lines, added }];
  });
}

/** Adds the bit lists to a site that has been made up in memory, and checks it. */
export function completeSite(given: Record<string, string>): {
  files: Record<string, string>;
  counts: Record<string, number>;
} {
  const files = { ...given };
  const read = (file: string): Uint8Array => new TextEncoder().encode(must(files[file], file));
  for (const { file, text } of completeBitLists(read, (name) => name in files)) files[file] = text;
  const { site, problems, counts } = checkSite(read);
  if (!site) throw new InputError(problems.map(({ message }) => message).join('\n'));
  return { files, counts };
}
