/** Reports the bits that no object uses, with the likeliest reason. */
import { boundOf } from '../../model/objects';
import type { ObjectDef } from '../../model/objects';
import { patternsIn } from '../../model/pattern';
import { equipmentTypeNames, equipmentTypes } from '../../railway/kinds/equipment/types';
import type { Problems } from '../format/problems';
import { fill } from '../naming';
import type { Binding } from './binding';
import type { BitRow } from './list';
import { needsOf, patternsOf, RowIndex, stemsOf } from './matching';
import type { WantedFunction } from './matching';

/** Fewer letters than this, beside the object's name, are no evidence of what a bit is. */
const TELLING_LENGTH = 5;

/** Every exact name that any object of the site could have in this list. */
function meaningsIn(binding: Binding): Map<string, WantedFunction> {
  const meanings = new Map<string, WantedFunction>();
  for (const need of [...binding.all.values(), ...binding.objects].flatMap(needsOf)) {
    for (const { name } of patternsOf(need, binding).flatMap(({ logic, weak }) => (weak ? [] : logic.flat()))) {
      meanings.set(`${need.direction} ${fill(name, stemsOf(need.def, binding))}`, need);
    }
  }
  return meanings;
}

interface Guess {
  entry: string;
  telling: number;
}

/** The layout entries that would give a bit of this name a meaning. */
function guessesFor(name: string, { direction }: BitRow, { link }: Binding): Guess[] {
  return equipmentTypeNames.flatMap((type) =>
    Object.values(equipmentTypes[type][direction === 'control' ? 'controls' : 'indications'] ?? {})
      .flatMap(({ names }: { names: Partial<Record<string, string>> }) => patternsIn(names[link.naming]))
      .flatMap(({ logic }) => logic.flat())
      .flatMap(({ name: pattern }) => {
        const [before = '', after] = pattern.split('<id>');
        const fits =
          after === undefined
            ? name === before
            : name.startsWith(before) && name.endsWith(after) && name.length > before.length + after.length;
        const stem = after === undefined ? 'NAME' : name.slice(before.length, name.length - after.length);
        return fits ? { entry: `${stem}: { type: ${type} }`, telling: before.length + (after?.length ?? 0) } : [];
      }),
  );
}

/** The best guess for each row. Rows that agree on one count together. */
function suggestions(rows: readonly BitRow[], index: RowIndex, binding: Binding): Map<BitRow, string> {
  const guesses = new Map(rows.map((row) => [row, guessesFor(index.bare(row), row, binding)]));
  const weights = new Map<string, number>();
  for (const { entry, telling } of [...guesses.values()].flat())
    weights.set(entry, (weights.get(entry) ?? 0) + telling);
  const weightOf = ({ entry }: Guess): number => weights.get(entry) ?? 0;
  return new Map(
    [...guesses].flatMap(([row, own]) => {
      const [best] = own.filter((guess) => weightOf(guess) >= TELLING_LENGTH).sort((a, b) => weightOf(b) - weightOf(a));
      return best ? [[row, `; it looks like equipment, such as "${best.entry}"`]] : [];
    }),
  );
}

/** Emergency replacement and auto re-clear each belong to one type of signal. */
function wrongTypeOfSignal(name: string, { direction }: BitRow, binding: Binding): string | undefined {
  for (const def of binding.objects) {
    if (def.kind !== 'signal' || !name.includes(def.stem ?? def.id)) continue;
    const type = def.type === 'automatic' ? 'main' : 'automatic';
    const patterns = needsOf({ ...def, type }).flatMap((need) =>
      need.direction === direction ? patternsOf(need, binding) : [],
    );
    if (patterns.some(({ logic }) => fill(logic[0]?.[0]?.name ?? '', stemsOf(def, binding)) === name))
      return `; signal ${def.id} would, with "type: ${type}"`;
  }
  return undefined;
}

export function reportUnbound(binding: Binding, problems: Problems): void {
  const { link, bound, explained } = binding;
  const rows = [...bound].flatMap(([row, { uses }]) => (uses.length === 0 && !explained.has(row) ? row : []));
  if (rows.length === 0 || !binding.layoutWhole) return;
  const index = new RowIndex(binding);
  const meanings = meaningsIn(binding);
  const suggested = suggestions(rows, index, binding);
  const isHere = (def: ObjectDef): boolean => binding.objects.includes(def);
  for (const row of rows) {
    const { direction, where } = row;
    const name = index.bare(row);
    const need = meanings.get(`${direction} ${name}`) ?? meanings.get(`${direction} ${index.original(row)}`);
    if (need && !isHere(need.def)) {
      // A numbered copy of a neighbour's indication is usual at the boundary between two systems.
      const copy =
        direction === 'indication' && name !== index.original(row) && boundOf(need.def, direction).includes(need.name);
      if (copy && need.def.kind === 'track' && need.name === 'clear') binding.repeated.add(need.def.id);
      if (!copy)
        problems.warning(
          where,
          `${need.def.id} is in interlocking ${need.def.interlocking}, on another link. An object cannot be split across systems, so this bit is not used`,
        );
      continue;
    }
    const other = direction === 'control' ? 'indication' : 'control';
    const hint = meanings.has(`${other} ${name}`)
      ? `; it is the name of ${other === 'control' ? 'a' : 'an'} ${other}`
      : (wrongTypeOfSignal(name, row, binding) ?? suggested.get(row));
    problems.warning(where, `no object on link ${link.id} has this ${direction}${hint ?? ''}`);
  }
}
