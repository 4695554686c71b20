/** What each object's functions need of a bit list. */
import { systems } from '../../field/systems';
import { directions, isHeldShunt } from '../../model/objects';
import type { ObjectDef } from '../../model/objects';
import { kindOf } from '../../railway/catalogue';
import { functionsIn } from '../../railway/steady/steady-control';
import { groupBy, unique } from '../../util/collections';
import type { Problems } from '../format/problems';
import { fill } from '../naming';
import { addressingOf } from './addressing';
import type { Binding } from './binding';
import type { BitRow } from './list';
import { needsOf, patternsOf, rowsOf, sortOf, stemsOf } from './matching';
import type { Match, WantedFunction, RowIndex } from './matching';

/** A list that has part of one of these groups is in error. Any other part-function is left unused, with a warning. */
const ESSENTIAL = ['route', 'key', 'block', 'reset', 'sweep', 'URE'];

const BUTTONS = ['commence', 'finish', 'call'];

/** What to do about names that a list lacks: the row that was probably meant, if one is spare. */
function adviceFor(names: readonly string[], loose: readonly BitRow[]): string {
  for (const name of names) {
    const recased = loose.find((row) => row.name.toLowerCase() === name.toLowerCase());
    if (recased) return `line ${recased.where.line} has ${recased.name}, and case matters`;
    const prefixed = loose.find(
      (row) => row.name.endsWith(name) && /^P(ORT)?\d+[_.-]?$/i.test(row.name.slice(0, -name.length)),
    );
    if (prefixed)
      return `line ${prefixed.where.line} has ${prefixed.name}: does the link need "portPrefix: ${prefixed.name.slice(0, -name.length)}"?`;
  }
  return 'use bind for another name; for a simulation only, "signaldesk bits" can add it';
}

/** The names of the bits that would give a function, by its simplest pattern; none if the scheme has no name for it. */
export function usualNames(need: WantedFunction, binding: Binding): string[] {
  // With separate controls there is one cancel for a signal, whichever way its points lie.
  const all = patternsOf(need, binding);
  const bySignal = binding.link.separateControls ? all.filter(({ text }) => text.includes('<entrance>')) : [];
  const [simplest] = (bySignal.length > 0 ? bySignal : all).toSorted(
    (a, b) => a.logic.flat().length - b.logic.flat().length,
  );
  return unique(simplest?.logic.flat().map(({ name }) => fill(name, stemsOf(need.def, binding))) ?? []);
}

/** The functions that an object cannot do without, given those that it has. */
export function essentialsLacking(
  def: ObjectDef,
  has: (need: Pick<WantedFunction, 'direction' | 'name'>) => boolean,
): WantedFunction[] {
  const needs = needsOf(def);
  const driven = needs.filter((need) => need.direction === 'control' && has(need));
  const confirming = driven.flatMap(({ spec }) => spec.confirmedBy ?? []);
  return needs.filter(({ direction, name, spec }) => {
    if (has({ direction, name }) || spec.unless?.some((other) => has({ direction, name: other }))) return false;
    const inGroup =
      spec.group !== undefined && !spec.dispensable && driven.some((other) => other.spec.group === spec.group);
    return spec.required || inGroup || (direction === 'indication' && confirming.includes(name));
  });
}

export function checkBindEntries(binding: Binding, index: RowIndex, problems: Problems): void {
  for (const direction of directions.filter((each) => each === 'indication' || !binding.link.indicationOnly)) {
    for (const [key, { pattern, where }] of binding.bind[direction]) {
      const [owner, name] = [key.slice(0, key.lastIndexOf('.')), key.slice(key.lastIndexOf('.') + 1)];
      const own = binding.objects.find(({ id }) => id === owner);
      const defs = own ? [own] : binding.objects.filter((def) => sortOf(def) === owner);
      const functions = unique(
        defs.flatMap(needsOf).flatMap((need) => (need.direction === direction ? need.name : [])),
      );
      const names = own ? pattern.logic.flat().map((literal) => fill(literal.name, stemsOf(own, binding))) : [];
      const absent =
        own && names.find((each) => !index.exactly(direction, each, own) && !binding.list.refused.has(each));
      const other = binding.all.get(owner);
      const fault =
        (!key.includes('.') && 'write OBJECT.function or KIND.function, like 101.normal') ||
        (!own &&
          other &&
          `${owner} is in interlocking ${other.interlocking}, on another link. An object cannot be split across systems`) ||
        (defs.length === 0 &&
          binding.layoutWhole &&
          `link ${binding.link.id} has no object, or kind of object, named ${owner}`) ||
        (defs.length > 0 &&
          !functions.includes(name) &&
          `${owner} has no ${direction} "${name}"; it has ${functions.join(', ') || 'none'}`) ||
        (direction === 'control' && pattern.logic.flat().length > 1 && 'a control is one bit, with or without "not"');
      if (fault) problems.error(where, fault);
      else if (absent) problems.lacking(where, `${binding.link.bitsFile} has no ${direction} ${absent}`);
    }
  }
}

/** Bits that must change in one message. */
function checkTogether(def: ObjectDef, own: readonly Match[], binding: Binding, problems: Problems): void {
  const { link } = binding;
  const controls = own.filter(({ direction }) => direction === 'control');
  if (controls.length === 0) return;
  for (const [group, matches] of groupBy(controls, ({ spec }) => spec.group)) {
    if (group === undefined || unique(matches.flatMap(rowsOf).map(({ station }) => station)).length < 2) continue;
    problems.error(binding.whereOf(def), `its ${group} controls change together, so they must be on one station`);
  }
  const sets = [
    ...Object.values(kindOf(def).steadyControls).map(functionsIn),
    ['resetR', 'resetN'],
    ['spareR', 'spareN'],
  ];
  for (const names of link.modbus ? sets : []) {
    const rows = controls
      .filter(({ name, spec }) => names.includes(name) && (spec.drive === 'steady' || def.kind === 'axleCounter'))
      .flatMap(rowsOf);
    const words = unique(rows.map(({ bit }) => addressingOf(link).packing.wordOf(bit)));
    const single = link.modbus?.writes === 'single';
    if (words.length < 2 || (!single && Math.max(...words) - Math.min(...words) < words.length)) continue;
    problems.error(
      binding.whereOf(def),
      `${rows.map(({ name }) => name).join(', ')} change together, so ${single ? 'with "writes: single" they must be in one register' : 'they must be in one register, or at neighbouring addresses'}`,
    );
  }
  const steady = controls.filter(({ spec }) => spec.drive !== 'pulsed-on' && spec.group !== 'key');
  for (const { where } of systems[link.system].controls === 'pulses' ? steady.flatMap(rowsOf) : []) {
    problems.error(
      where,
      `a ${systems[link.system].name} takes steady controls for points only; every other control rests low and is pulsed`,
    );
  }
}

/** Reports what each object lacks, and returns the matches less the controls that cannot be used without it. */
export function usableMatches(binding: Binding, matches: readonly Match[], problems: Problems): Match[] {
  const { link, list } = binding;
  let listed: Set<string> | undefined;
  const isListed = (key: string): boolean =>
    (listed ??= new Set(list.rows.map(({ direction, name }) => `${direction} ${name}`))).has(key);
  const used = new Set(matches.flatMap(rowsOf));
  const loose = list.rows.filter((row) => row.name && !used.has(row));
  const byObject = groupBy(matches, ({ def }) => def);
  const unreported = (need: WantedFunction): boolean =>
    !binding.bind[need.direction].has(`${need.def.id}.${need.name}`) &&
    !patternsOf(need, binding).some(({ logic }) =>
      logic.flat().some(({ name }) => list.refused.has(fill(name, stemsOf(need.def, binding)))),
    );
  const lacks = (needs: readonly WantedFunction[]): string =>
    `${link.bitsFile} lacks ${unique(
      needs.flatMap((need) => {
        const names = usualNames(need, binding);
        const absent = names.filter((name) => !isListed(`${need.direction} ${name}`));
        return absent.length > 0
          ? absent
          : `its ${need.name} ${need.direction}, since ${names.join(' or ')} serves another function`;
      }),
    ).join(', ')}`;

  return binding.objects.flatMap((def) => {
    // A button that is one route's exit by a ring circuit means nothing to another that has a request of its own.
    const requested = byObject.get(def)?.some(({ name }) => name === 'request');
    const own = byObject.get(def)?.filter(({ name }) => !requested || !BUTTONS.includes(name)) ?? [];
    const where = binding.whereOf(def);
    const has = (need: Pick<WantedFunction, 'direction' | 'name'>): boolean =>
      own.some(({ direction, name }) => direction === need.direction && name === need.name);
    const lacking = essentialsLacking(def, has);
    if (lacking.length === 0 && def.kind !== 'equipment' && !own.some(({ without }) => without?.length)) {
      checkTogether(def, own, binding, problems);
      return own;
    }
    const isError = ({ spec }: WantedFunction): boolean =>
      spec.required === true || def.kind === 'equipment' || ESSENTIAL.includes(spec.group ?? '');
    const blank =
      def.kind === 'equipment' &&
      !isHeldShunt(def) &&
      !own.some(({ direction }) => direction === 'indication') &&
      needsOf(def).every(unreported);
    const nameable = (blank ? needsOf(def) : []).filter(
      (need) => need.direction === 'indication' && usualNames(need, binding).length > 0,
    );
    const all = blank ? (nameable.length > 0 ? nameable : needsOf(def).slice(0, 1)) : lacking.filter(isError);
    const [named, nameless] = [true, false].map((wanted) =>
      all.filter((need) => unreported(need) && usualNames(need, binding).length > 0 === wanted),
    );
    // A route derived from a faulty layout may be one that will not exist once the fault is mended.
    const worthSaying = binding.layoutWhole || def.kind !== 'route';
    if (named?.length && worthSaying)
      problems.lacking(
        where,
        `${lacks(named)} (${adviceFor(
          named.flatMap((need) => usualNames(need, binding)),
          loose,
        )})`,
      );
    if (nameless?.length && worthSaying && def.kind === 'route' && link.naming === 'principles') {
      problems.lacking(
        where,
        `${link.bitsFile} lacks ${def.tracks[0]}${def.runs === 'up' ? 'UP' : 'DN'}ULSK, which shows that it is set`,
      );
    } else if (nameless?.length && worthSaying) {
      const keys = nameless.map(({ name }) => `${sortOf(def)}.${name}`).join(' and ');
      problems.error(
        where,
        `the ${link.naming} scheme has no name for ${keys}; give the bits under bind, in link ${link.id}`,
      );
    }

    for (const { name, without = [] } of own.filter((match) => match.without?.length)) {
      problems.warning(
        where,
        `${link.bitsFile} lacks ${without.map((each) => fill(each, stemsOf(def, binding))).join(', ')}, so its ${name} indication is made from the rest`,
      );
    }
    const partial = lacking.filter((need) => !isError(need));
    if (partial.length > 0)
      problems.warning(
        where,
        `${lacks(partial)}, so its ${unique(partial.map(({ spec }) => spec.group)).join(' and ')} controls are not used`,
      );
    const unusable = own.filter(
      ({ direction, spec }) => direction === 'control' && partial.some((need) => need.spec.group === spec.group),
    );
    if (blank || lacking.some(isError)) binding.incomplete.add(def);
    for (const row of unusable.flatMap(rowsOf)) binding.explained.add(row);
    checkTogether(def, own, binding, problems);
    return own.filter((match) => !unusable.includes(match));
  });
}
