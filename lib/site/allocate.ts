/** Gives addresses to the functions that a bit list lacks, for a site that has no real interlocking's list. */
import { groupBy } from '../collections';
import { InputError } from '../errors';
import { systems } from '../field/systems';
import { functionsOf } from '../railway/kinds';
import { boundOf, directions } from './binding';
import type { Binding } from './binding';
import { COLUMNS } from './bit-list';
import { checkSite } from './load';
import type { ReadFile } from './load';
import type { Direction, ObjectDef } from './model';
import { namesFor } from './naming';
import { formatProblem, isYaml } from './problems';

/** Each station is filled only this far, leaving the 15% of spare bits that the TMS interface asks for. */
const FILL = 0.85;

/** The functions of an object that a generated list provides. */
function wanted(def: ObjectDef, direction: Direction, shuntEntrances: ReadonlySet<string>): string[] {
  return Object.keys(functionsOf(def, direction)).filter((name) => {
    if (name === 'blocked' || name === 'block') return def.kind === 'track';
    if (def.kind === 'track') return name !== 'commsOk' || def.axleCounter !== undefined;
    if (def.kind !== 'signal') return true;
    if (name === 'shunt') return def.type === 'main' && shuntEntrances.has(def.id);
    return !(name === 'green' && def.type === 'shunt') && !(name === 'approachFree' && def.type === 'automatic');
  });
}

function newRows({ link, scheme, list, objects }: Binding): string[] {
  const limit = Math.floor(systems[link.system].bitsPerStation * FILL);
  const next = new Map<string, number>();
  for (const [key, rows] of groupBy(list.rows, (row) => `${row.station} ${row.direction}`)) {
    next.set(key, Math.max(...rows.map((row) => row.bit - link.firstBit + 1)));
  }
  const nextBit = (station: number, direction: Direction): number => next.get(`${station} ${direction}`) ?? 0;
  const shuntEntrances = new Set(
    objects.flatMap((def) => (def.kind === 'route' && def.class === 'shunt' ? def.entrance : [])),
  );
  const homes = new Map(link.bits.flatMap(({ uses, station }) => uses.map(({ object }) => [object, station] as const)));
  const rows: { station: number; direction: Direction; name: string; steady: boolean }[] = [];
  const firstFree = new Map(next);

  for (const def of objects) {
    // An object that is in the list already gets only what it cannot do without: the rest was left out on purpose.
    const lacking = (direction: Direction): string[] => {
      const declared = functionsOf(def, direction);
      const driven = def.controls.map((name) => functionsOf(def, 'control')[name]?.group);
      const names = homes.has(def.id)
        ? Object.entries(declared).flatMap(([name, { required, group }]) =>
            required || (group && driven.includes(group)) ? name : [],
          )
        : wanted(def, direction, shuntEntrances);
      return names.filter((name) => !boundOf(def, direction).includes(name));
    };
    const fits = (station: number): boolean =>
      directions.every((direction) => nextBit(station, direction) + lacking(direction).length <= limit);
    const station =
      homes.get(def.id) ??
      link.stations.find((each) => each.interlocking === def.interlocking && fits(each.address))?.address;
    if (station === undefined) {
      throw new InputError(
        `Interlocking ${def.interlocking} has no room for ${def.id}; add another address to its stations`,
      );
    }
    for (const direction of directions) {
      for (const name of lacking(direction)) {
        next.set(`${station} ${direction}`, nextBit(station, direction) + 1);
        const steady = functionsOf(def, direction)[name]?.drive === 'steady';
        rows.push({ station, direction, steady, name: namesFor(scheme, def, direction, name)[0] ?? '' });
      }
    }
  }

  // A steady control whose position is unknown keeps its byte off the wire, so no pulse, least of all a route's
  // cancellation, is given a share of one.
  rows.sort(
    (a, b) => a.station - b.station || b.direction.localeCompare(a.direction) || Number(a.steady) - Number(b.steady),
  );
  return [...groupBy(rows, (row) => `${row.station} ${row.direction} ${row.steady}`).values()].flatMap((group) =>
    group.map(({ station, direction, name }, index) => {
      const free = firstFree.get(`${station} ${direction}`) ?? 0;
      const bit = index === 0 && direction === 'control' ? Math.ceil(free / 8) * 8 : free;
      firstFree.set(`${station} ${direction}`, bit + 1);
      const cells: Record<string, string | number> = { station, direction, name, bit: bit + link.firstBit };
      return list.columns.map((column) => cells[column] ?? '').join(list.delimiter);
    }),
  );
}

export interface Addition {
  file: string;
  /** The whole file, with the new rows at its end. */
  text: string;
  added: number;
}

/** The bit lists that need new rows. No row that is there is changed or moved. */
export function completeBitLists(read: ReadFile, exists: (file: string) => boolean): Addition[] {
  const header = `${COLUMNS.join(',')}\n`;
  const readOrStart: ReadFile = (file) => (exists(file) || isYaml(file) ? read(file) : Buffer.from(header));
  const { problems, bindings } = checkSite(readOrStart);
  const others = problems.filter(
    ({ severity, message }) => severity === 'error' && !message.includes('signaldesk bits'),
  );
  if (others.length > 0) throw new InputError(['Put these right first:', ...others.map(formatProblem)].join('\n'));
  return bindings.flatMap((binding) => {
    const rows = newRows(binding);
    const text = `${binding.text.replace(/\n*$/, '')}\n${rows.join('\n')}\n`;
    return rows.length > 0 ? [{ file: binding.link.bitsFile, text, added: rows.length }] : [];
  });
}
