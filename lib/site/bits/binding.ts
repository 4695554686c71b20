/** Ties the rows of a bit list to the functions of objects. */
import type { BitDef, LinkDef } from '../../model/links';
import { boundOf } from '../../model/objects';
import type { Direction, ObjectDef } from '../../model/objects';
import type { Pattern } from '../../model/pattern';
import { groupBy } from '../../util/collections';
import type { Problems, Where } from '../format/problems';
import { settleSenses } from './bound-rows';
import { checkBindEntries, usableMatches } from './function-rules';
import type { BitList, BitRow } from './list';
import { isSimple, matchRows, RowIndex, rowsOf } from './matching';
import type { Match } from './matching';
import { statusMatches } from './modules';
import { deriveRouteStates } from './route-state';

export interface Binding {
  link: LinkDef;
  /** Where the link is declared. */
  where: Where;
  list: BitList;
  /** The objects of the link's interlockings, and all of the site's by name. */
  objects: ObjectDef[];
  all: ReadonlyMap<string, ObjectDef>;
  /** The link's own patterns, by `OBJECT.function` or `KIND.function`. */
  bind: Record<Direction, Map<string, { pattern: Pattern; where: Where }>>;
  portPrefixes: readonly string[];
  prefixOf: (interlocking: string) => string;
  whereOf: (def: ObjectDef) => Where;
  /** False when some of the layout was refused, so that a bit may be unbound through no fault of its own. */
  layoutWhole: boolean;
  /** Rows that are bound to nothing for a reason that has been reported. */
  explained: Set<BitRow>;
  /** Objects that lack something essential, which has been reported. */
  incomplete: Set<ObjectDef>;
  /** The tracks of other links of whose occupancy the list has a numbered copy. */
  repeated: Set<string>;
  /** Each named row's bit, once bound. */
  bound: Map<BitRow, BitDef>;
}

/** Further rows that have the name of a bound one, with a copy's number or another port's prefix. */
function addCopies(binding: Binding, index: RowIndex, problems: Problems): void {
  for (const [row, bit] of binding.bound) {
    if (bit.uses.length > 0) continue;
    const first = index
      .copiesOf(row.direction, index.original(row), index.ownerOf(row))
      .find((each) => binding.bound.get(each)?.uses.length);
    const original = first && binding.bound.get(first);
    if (!first || !original || original.copyOf !== undefined) continue;
    if (row.direction === 'control' && row.station !== first.station) {
      problems.error(
        row.where,
        `a copy of a control is sent with it, so it must be on station ${first.station} with ${first.name}`,
      );
    }
    // A pattern such as `not EM(T)REP` has turned the first one over, and must turn its copies too.
    bit.invert = row.invert !== (original.invert !== first.invert);
    bit.uses = original.uses;
    bit.copyOf = original.name;
  }
}

function record(match: Match, { link, bound }: Binding): void {
  const { def, direction, name } = match;
  boundOf(def, direction).push(name);
  for (const row of rowsOf(match)) {
    const bit = bound.get(row);
    const turned = match.logic.some((term) => term.some((literal) => literal.row === row && !literal.high));
    if (bit && direction === 'control') bit.invert = row.invert !== turned;
    const reading = !isSimple(match) ? 'part' : turned && direction === 'indication' ? 'inverse' : undefined;
    // The object that the bit is simply about comes first.
    if (bit)
      bit.uses = bit.uses
        .concat({ object: def.id, function: name, reading })
        .sort((a, b) => Number(a.reading === 'part') - Number(b.reading === 'part'));
  }
  if (direction === 'control') return;
  const logic = match.logic.map((term) =>
    term.map(({ row, high }) => ({ name: bound.get(row)?.name ?? row.name, high })),
  );
  link.sources.push({ object: def.id, function: name, logic });
}

/** Fills in the link's bits and sources, and the functions of its objects. */
export function bindBits(binding: Binding, problems: Problems): void {
  const { link, list, bound } = binding;
  const index = new RowIndex(binding);
  checkBindEntries(binding, index, problems);
  const found = matchRows(binding, index, problems);
  settleSenses(binding, index, found, problems);
  const status = statusMatches(binding);
  const matches = usableMatches(binding, [...found, ...deriveRouteStates(binding, found), ...status], problems);

  const rows = [...list.rows.filter(({ name }) => name), ...status.flatMap(rowsOf)];
  const namesakes = groupBy(rows, ({ name }) => name);
  for (const row of rows) {
    const { direction, station, bit, invert } = row;
    // An interlocking's own data need not carry its prefix, so two on one link may use the same name.
    const prefix = (namesakes.get(row.name)?.length ?? 0) > 1 ? `${index.ownerOf(row)}:` : '';
    bound.set(row, { name: prefix + row.name, direction, station, bit, invert, link: link.id, uses: [] });
  }
  // A control that is not used is held at rest, and one that acts when low rests high.
  for (const { row, high } of found
    .filter((match) => match.direction === 'control' && !matches.includes(match))
    .flatMap(({ logic }) => logic.flat())) {
    const bit = bound.get(row);
    if (bit && !high) bit.invert = !row.invert;
  }
  for (const match of matches) {
    record(match, binding);
    const stray = rowsOf(match).find((row) => index.ownerOf(row) !== match.def.interlocking);
    if (!stray || !isSimple(match)) continue;
    problems.error(
      stray.where,
      `${match.def.id} is in interlocking ${match.def.interlocking}, but station ${stray.station} is ${index.ownerOf(stray)}'s`,
    );
  }
  addCopies(binding, index, problems);
  link.bits = [...bound.values()];
  link.spares = list.rows
    .filter(({ name }) => !name)
    .map(({ station, direction, bit }) => ({ station, direction, bit }));
}
