/** Ties the rows of a bit list to the functions of objects, by name. */
import { append, groupBy, unique } from '../collections';
import { systems } from '../field/systems';
import { functionsOf } from '../railway/kinds';
import type { BitList, BitRow } from './bit-list';
import type { BitDef, Direction, LinkDef, ObjectDef } from './model';
import { namesFor } from './naming';
import type { SchemeName } from './naming';
import type { Problems, Where } from './problems';

export const directions: readonly Direction[] = ['indication', 'control'];

export interface Binding {
  link: LinkDef;
  scheme: SchemeName;
  text: string;
  list: BitList;
  /** The objects of the link's interlockings. */
  objects: readonly ObjectDef[];
  whereOf(def: ObjectDef): Where;
  /** False when some of the layout was refused, so that a bit may be unbound through no fault of its own. */
  layoutWhole: boolean;
}

function soundRows({ link, list }: Binding, problems: Problems): BitRow[] {
  const last = systems[link.system].bitsPerStation - 1 + link.firstBit;
  const taken = new Map<string, BitRow>();
  return list.rows.filter((row) => {
    const address = `${row.direction} ${row.bit} of station ${row.station}`;
    const [sameAddress, sameName] = [taken.get(address), taken.get(row.name)];
    const fault =
      (!link.stations.some((each) => each.address === row.station) &&
        `link ${link.id} has no station ${row.station}`) ||
      ((row.bit < link.firstBit || row.bit > last) && `bit ${row.bit} is outside ${link.firstBit} to ${last}`) ||
      (sameAddress && `${address} is already ${sameAddress.name || 'listed'}, at line ${sameAddress.where.line}`) ||
      (sameName && `the name is already used at line ${sameName.where.line}`);
    if (fault) {
      problems.error(row.where, fault);
      list.refused.add(row.name);
      return false;
    }
    taken.set(address, row);
    if (row.name) taken.set(row.name, row);
    return row.name !== '';
  });
}

export const boundOf = (def: ObjectDef, direction: Direction): string[] =>
  direction === 'indication' ? def.indications : def.controls;

export function bindBits(binding: Binding, problems: Problems): BitDef[] {
  const { link, scheme, objects } = binding;
  const meanings = new Map<string, { def: ObjectDef; function: string }[]>();
  for (const def of objects) {
    for (const direction of directions) {
      for (const name of Object.keys(functionsOf(def, direction))) {
        for (const bit of namesFor(scheme, def, direction, name))
          append(meanings, `${direction} ${bit}`, { def, function: name });
      }
    }
  }
  const rows = soundRows(binding, problems);
  const listed = new Set(rows.map(({ name }) => name));
  // Many interlockings cancel by signal: its one bit then serves each of its routes that has none of its own.
  const byEntrance = groupBy(objects, (def) => (def.kind === 'route' ? def.entrance : undefined));
  for (const [entrance, routes] of byEntrance) {
    for (const def of entrance === undefined ? [] : routes) {
      if (namesFor(scheme, def, 'control', 'cancel').some((name) => listed.has(name))) continue;
      for (const bit of namesFor(scheme, { ...def, id: entrance ?? '' }, 'control', 'cancel')) {
        append(meanings, `control ${bit}`, { def, function: 'cancel' });
      }
    }
  }

  const bits = rows.map(({ where, name, direction, station, bit, invert }): BitDef => {
    let uses = meanings.get(`${direction} ${name}`) ?? [];
    const owner = link.stations.find(({ address }) => address === station)?.interlocking;
    const [first] = uses;
    if (!first) {
      const other = direction === 'control' ? 'indication' : 'control';
      const hint = meanings.has(`${other} ${name}`)
        ? `; it is the name of ${other === 'control' ? 'a' : 'an'} ${other}`
        : '';
      if (binding.layoutWhole) problems.warning(where, `no object on link ${link.id} has this ${direction}${hint}`);
    } else if (uses.some((use) => use.function !== 'cancel') && uses.length > 1) {
      problems.error(where, `it could belong to ${uses.map(({ def }) => def.id).join(' or ')}; rename one of them`);
    } else if (boundOf(first.def, direction).includes(first.function)) {
      problems.error(where, `${first.def.id} already has this ${direction} under another name`);
      uses = [];
    } else if (first.def.interlocking !== owner) {
      problems.error(
        where,
        `${first.def.id} is in interlocking ${first.def.interlocking}, but station ${station} is ${owner}'s`,
      );
    }
    for (const use of uses) boundOf(use.def, direction).push(use.function);
    return {
      name,
      direction,
      station,
      invert,
      link: link.id,
      bit: bit - link.firstBit,
      uses: uses.map((use) => ({ object: use.def.id, function: use.function })),
    };
  });
  checkFunctions(binding, bits, problems);
  return bits;
}

/** Each object needs its minimum indications, and each group of functions must be whole and travel in one message. */
function checkFunctions(binding: Binding, bits: readonly BitDef[], problems: Problems): void {
  const { link, scheme, list } = binding;
  const controlStations = new Map<string, number>();
  for (const { uses, station, direction } of bits) {
    for (const use of direction === 'control' ? uses : [])
      controlStations.set(`${use.object} ${use.function}`, station);
  }
  for (const def of binding.objects) {
    const all = directions.flatMap((direction) =>
      Object.entries(functionsOf(def, direction)).map(([name, declared]) => ({
        ...declared,
        bound: boundOf(def, direction).includes(name),
        names: namesFor(scheme, def, direction, name),
        station: direction === 'control' ? controlStations.get(`${def.id} ${name}`) : undefined,
      })),
    );
    const driven = new Set(all.filter((each) => each.station !== undefined).map((each) => each.group));
    const missing = all.filter(
      (each) =>
        !each.bound &&
        (each.required || (each.group && driven.has(each.group))) &&
        !each.names.some((name) => list.refused.has(name)),
    );
    // A route derived from a faulty layout may be one that will not exist once the fault is mended.
    if (missing.length > 0 && (binding.layoutWhole || def.kind !== 'route')) {
      const names = missing.map((each) => each.names[0]).join(', ');
      problems.error(binding.whereOf(def), `${link.bitsFile} lacks ${names} ("signaldesk bits" can add them)`);
    }
    for (const group of driven) {
      const stations = unique(all.flatMap((each) => (each.group === group ? (each.station ?? []) : [])));
      if (stations.length < 2) continue;
      problems.error(binding.whereOf(def), `its ${group} controls change together, so they must be on one station`);
    }
    if (def.kind === 'axleCounter' && def.controls.includes('resetR') && (link.pulseMs < 500 || link.pulseMs > 1500)) {
      problems.warning(
        binding.whereOf(def),
        `a reset pulse must last 500 to 1500 ms, but link ${link.id} gives ${link.pulseMs}`,
      );
    }
  }
}
