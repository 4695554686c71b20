/** Finds, for each function of each object, the rows of a bit list that give it. */
import { directions } from '../../model/objects';
import type { Direction, ObjectDef } from '../../model/objects';
import type { Pattern } from '../../model/pattern';
import { functionsOf } from '../../railway/catalogue';
import { equipmentTypeNames } from '../../railway/kinds/equipment/types';
import type { FunctionSpec } from '../../railway/kinds/kind';
import { append, groupBy, unique } from '../../util/collections';
import type { Problems } from '../format/problems';
import { fill, looseForms, patternsFor } from '../naming';
import type { Stems } from '../naming';
import type { Binding } from './binding';
import type { BitRow } from './list';

/** One function of one object. */
export interface WantedFunction {
  def: ObjectDef;
  direction: Direction;
  name: string;
  spec: FunctionSpec;
}

export interface Match extends WantedFunction {
  logic: { row: BitRow; high: boolean }[][];
  /** The names in its pattern that the list lacks. */
  without?: string[];
}

export const isSimple = ({ logic }: Match): boolean => logic.length === 1 && logic[0]?.length === 1;
export const rowsOf = (match: Match): BitRow[] =>
  isSimple(match) ? (match.logic[0] ?? []).map(({ row }) => row) : unique(match.logic.flat().map(({ row }) => row));

export function needsOf(def: ObjectDef): WantedFunction[] {
  const needs: WantedFunction[] = [];
  for (const direction of directions) {
    const functions = functionsOf(def, direction);
    for (const name in functions) needs.push({ def, direction, name, spec: functions[name] as FunctionSpec });
  }
  return needs;
}

export function stemsOf(def: ObjectDef, { all }: Pick<Binding, 'all'>): Stems {
  const stemOf = (id: string): string => all.get(id)?.stem ?? id;
  if (def.kind === 'route') return { id: stemOf(def.id), entrance: stemOf(def.entrance), exit: stemOf(def.exit) };
  return { id: def.stem ?? stemOf(def.kind === 'axleCounter' ? def.track : def.id) };
}

export const sortOf = (def: ObjectDef): string => (def.kind === 'equipment' ? def.type : def.kind);

/** The link's own pattern for an object, or else its pattern for that sort of object, or else the scheme's. */
export function patternsOf(
  { def, direction, name }: WantedFunction,
  { link, bind }: Pick<Binding, 'link' | 'bind'>,
): Pattern[] {
  if (bind[direction].size === 0) return patternsFor(link.naming, def, direction, name);
  const [own, ofSort] = [def.id, sortOf(def)].map((owner) => bind[direction].get(`${owner}.${name}`)?.pattern);
  const given = own ?? ofSort;
  return given ? [given] : patternsFor(link.naming, def, direction, name);
}

/** A list's rows by what they are called, once a port prefix or a copy's number is taken off. */
export class RowIndex {
  private readonly byName = { indication: new Map<string, BitRow[]>(), control: new Map<string, BitRow[]>() };
  private readonly rows: BitRow[];
  private copies: Map<string, BitRow[]> | undefined;
  private readonly owners: Map<number, string>;

  constructor(private readonly binding: Pick<Binding, 'link' | 'list' | 'portPrefixes'>) {
    this.owners = new Map(binding.link.stations.map(({ address, interlocking }) => [address, interlocking]));
    const copyNumber = ({ name }: BitRow): number => (name.includes('-') ? Number(/-(\d+)$/.exec(name)?.[1] ?? 0) : 0);
    this.rows = binding.list.rows.filter(({ name }) => name).sort((a, b) => copyNumber(a) - copyNumber(b));
    for (const row of this.rows) {
      const bare = this.bare(row);
      append(this.byName[row.direction], row.name, row);
      if (bare !== row.name) append(this.byName[row.direction], bare, row);
    }
  }

  bare({ name }: BitRow): string {
    return name.slice(this.binding.portPrefixes.find((prefix) => name.startsWith(prefix))?.length ?? 0);
  }

  /** Its name without the number that marks a copy. */
  original(row: BitRow): string {
    return this.bare(row).replace(/(?<=.)-[1-9]\d?$/, '');
  }

  ownerOf({ station }: BitRow): string | undefined {
    return this.owners.get(station);
  }

  /** The row of that name, in the object's own interlocking if it is there. */
  exactly(direction: Direction, name: string, { interlocking }: ObjectDef): BitRow | undefined {
    const rows = this.byName[direction].get(name);
    return rows?.find((row) => this.ownerOf(row) === interlocking) ?? rows?.[0];
  }

  /** The rows in one interlocking that have this name or are copies of it, the first copy first. */
  copiesOf(direction: Direction, name: string, interlocking: string | undefined): BitRow[] {
    this.copies ??= groupBy(this.rows, (row) => `${row.direction} ${this.original(row)}`);
    return this.copies.get(`${direction} ${name}`)?.filter((row) => this.ownerOf(row) === interlocking) ?? [];
  }
}

function resolve(
  need: WantedFunction,
  { logic, divisible }: Pattern,
  find: (name: string) => BitRow | undefined,
): Match | undefined {
  const { def, direction, name, spec } = need;
  // Nearly every pattern is one name, and a large site tries a million.
  const only = logic.length === 1 && logic[0]?.length === 1 ? logic[0][0] : undefined;
  if (only) {
    const row = find(only.name);
    return row && { def, direction, name, spec, logic: [[{ row, high: only.high }]], without: undefined };
  }
  const terms = logic.map((term) => term.map(({ name, high }) => ({ row: find(name), high, name })));
  const whole = terms.filter((term) => term.every(({ row }) => row));
  if (whole.length < (divisible ? 1 : terms.length)) return undefined;
  const without =
    whole.length === terms.length ? [] : terms.flat().flatMap((literal) => (literal.row ? [] : literal.name));
  return { def, direction, name, spec, logic: whole as Match['logic'], without };
}

/** The names that other sorts of equipment would have with this stem. None is a loose form of this one's. */
function othersNames(def: ObjectDef, binding: Binding): Set<string> {
  if (def.kind !== 'equipment') return new Set();
  const others = equipmentTypeNames.filter((type) => type !== def.type).flatMap((type) => needsOf({ ...def, type }));
  const patterns = others.flatMap(({ def: other, direction, name }) =>
    patternsFor(binding.link.naming, other, direction, name),
  );
  return new Set(patterns.flatMap(({ logic }) => logic.flat().map(({ name }) => fill(name, stemsOf(def, binding)))));
}

/**
 * Binds in rounds, from the surest to the loosest, so that a loose form never takes a bit that is exactly someone
 * else's: the link's own bindings, exact names, names that give no object, and then the forms that lists vary in.
 */
export function matchRows(binding: Binding, index: RowIndex, problems: Problems): Match[] {
  const { link, objects, bind, prefixOf } = binding;
  const matches: Match[] = [];
  const taken = new Set<BitRow>();
  const shared = new Set<BitRow>();
  let open = objects.flatMap(needsOf);

  const round = (find: (need: WantedFunction) => Match[], clash: 'allow' | 'error' | 'warning'): void => {
    const choose = (need: WantedFunction, candidates: Match[]): Match | undefined => {
      const free = (row: BitRow): boolean => !taken.has(row) || (need.spec.shared === true && shared.has(row));
      const [first, ...others] = candidates.filter(
        (match) => clash === 'allow' || !isSimple(match) || rowsOf(match).every(free),
      );
      const twin = clash === 'error' && first && others.flatMap(rowsOf).find((row) => !rowsOf(first).includes(row));
      if (twin)
        problems.error(
          twin.where,
          `${need.def.id} already has this ${need.direction} under another name${need.def.kind === 'equipment' ? '; for two of a sort, give each a stem of its own, like QY_12V and QY_24V' : ''}`,
        );
      if (twin) binding.explained.add(twin);
      return first;
    };
    const found: Match[] = [];
    for (const need of open) {
      const candidates = find(need);
      const match = candidates.length > 0 && choose(need, candidates);
      if (match) found.push(match);
    }
    if (found.length === 0) return;
    const done = new Set<Match>(found);
    for (const [row, claims] of clash === 'allow' ? [] : groupBy(found.filter(isSimple), (match) => rowsOf(match)[0])) {
      if (!row || claims.length === 1 || claims.every(({ spec }) => spec.shared)) continue;
      const owners = claims.map(({ def, name }) =>
        claims.some((other) => other.def === def && other.name !== name) ? `${def.id}.${name}` : def.id,
      );
      problems[clash === 'error' ? 'error' : 'warning'](
        row.where,
        `it could belong to ${owners.join(' or ')}; rename one of them, or bind it`,
      );
      binding.explained.add(row);
      if (clash === 'warning') for (const claim of claims) done.delete(claim);
    }
    for (const match of done) {
      matches.push(match);
      for (const row of isSimple(match) ? rowsOf(match) : []) {
        taken.add(row);
        if (match.spec.shared) shared.add(row);
      }
    }
    const met = groupBy(done, ({ def }) => def);
    open = open.filter(
      ({ def, direction, name }) =>
        !met.get(def)?.some((match) => match.direction === direction && match.name === name),
    );
  };

  /** With `weak`, only the patterns of that sort, and with `here`, only the rows of the object's own interlocking. */
  const exact = (need: WantedFunction, weak?: boolean, here = false): Match[] => {
    const { def, direction } = need;
    const found: Match[] = [];
    for (const pattern of patternsOf(need, binding)) {
      if (weak !== undefined && pattern.weak !== weak) continue;
      const stems = stemsOf(def, binding);
      const match = resolve(need, pattern, (name) => index.exactly(direction, fill(name, stems), def));
      if (match && (!here || rowsOf(match).every((row) => index.ownerOf(row) === def.interlocking))) found.push(match);
    }
    return found;
  };
  const isOwn = ({ def, direction, name }: WantedFunction): boolean =>
    bind[direction].size > 0 && bind[direction].has(`${def.id}.${name}`);

  round((need) => (isOwn(need) ? exact(need) : []), 'allow');
  for (const [row, claims] of groupBy(
    matches.filter(({ direction }) => direction === 'control'),
    (match) => rowsOf(match)[0],
  )) {
    if (!row || claims.length === 1 || claims.every(({ spec }) => spec.shared)) continue;
    problems.error(
      row.where,
      `one control cannot be both ${claims.map(({ def, name }) => `${def.id}.${name}`).join(' and ')}`,
    );
  }
  open = open.filter((need) => !isOwn(need));
  // A name in another interlocking's station is a slip, unless that interlocking has an object of its own by that name.
  round((need) => exact(need, false, true), 'error');
  round((need) => exact(need, true, true), 'warning');
  const inLogic = new Set(matches.flatMap(rowsOf));
  if (binding.list.rows.every((row) => !row.name || inLogic.has(row))) return matches;
  round((need) => {
    const { def, direction } = need;
    const reserved = othersNames(def, binding);
    const find = (name: string): BitRow | undefined =>
      looseForms(name, stemsOf(def, binding), prefixOf(def.interlocking), link.naming)
        .filter((form) => !reserved.has(form) || form === fill(name, stemsOf(def, binding)))
        .flatMap((form) => index.copiesOf(direction, form, def.interlocking))
        .find((row) => !taken.has(row) || shared.has(row));
    return patternsOf(need, binding).flatMap((pattern) => resolve(need, pattern, find) ?? []);
  }, 'warning');
  round((need) => exact(need, false), 'warning');
  return matches;
}
