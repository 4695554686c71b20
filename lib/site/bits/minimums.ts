/** Finds the minimum indications of TS 05260's Appendix A that a list lacks. Section 7.6 asks them of each function in use. */
import { boundOf } from '../../model/objects';
import type { ObjectDef } from '../../model/objects';
import { equipmentTypes } from '../../railway/kinds/equipment/types';
import { append } from '../../util/collections';
import { some } from '../format/problems';
import type { Problems } from '../format/problems';
import type { Binding } from './binding';
import { usualNames } from './function-rules';
import { needsOf, sortOf } from './matching';
import type { WantedFunction } from './matching';

const has = ({ def, direction, name }: WantedFunction): boolean => boundOf(def, direction).includes(name);

/** Whether the object has the function that this indication is a minimum for. */
function isOwed({ def, name, spec }: WantedFunction, { link }: Binding): boolean {
  if (name === 'shuntApproachFree') {
    if (def.kind !== 'signal' || !def.shunt || link.naming !== 'principles') return false;
    // An `ALK` with no class speaks for both.
    const main = link.sources.find((each) => each.object === def.id && each.function === 'approachFree');
    return main?.logic[0]?.[0]?.name.includes('(M)') === true;
  }
  if (!spec.minimum) return false;
  if (def.kind === 'track') return def.axleCounter !== undefined;
  // An interlocking with separate controls has no routes of its own.
  if (def.kind === 'route') return !def.indications.includes('called');
  if (spec.extra !== undefined) return def.with?.includes(spec.extra) === true;
  return spec.group === undefined || needsOf(def).some((other) => other.spec.group === spec.group && has(other));
}

const isPrincipal = ({ def, name }: WantedFunction): boolean =>
  def.kind === 'equipment' && equipmentTypes[def.type].indications[name]?.principal === true;

/** Marks what each object lacks, and warns once for each function of each sort of object. */
export function checkMinimums(binding: Binding, problems: Problems): void {
  const { link, list, objects } = binding;
  const short = new Map<string, { def: ObjectDef; names: string[] }[]>();
  // Appendix A lets one bit prove the lamps of a group of signals.
  const grouped = new Set(
    objects.flatMap((def) =>
      def.kind === 'equipment' && def.type === 'lampGroup' && def.indications.includes('lampOk')
        ? def.interlocking
        : [],
    ),
  );
  for (const def of objects.filter((each) => !binding.incomplete.has(each))) {
    for (const need of needsOf(def).filter((each) => each.direction === 'indication' && !has(each))) {
      const owed = isOwed(need, binding);
      // Where the scheme has no name for it, Appendix A says "Nil".
      const names = owed ? usualNames(need, binding) : [];
      if (names.length > 0 || isPrincipal(need) || (owed && def.kind === 'track'))
        def.unindicated = [...(def.unindicated ?? []), need.name];
      const excused = def.kind === 'signal' && need.name === 'lampOk' && grouped.has(def.interlocking);
      if (names.length > 0 && !excused && !names.some((name) => list.refused.has(name)))
        append(short, `${sortOf(def)}.${need.name}`, { def, names });
    }
  }
  for (const [key, all] of binding.layoutWhole ? short : []) {
    const [first] = all;
    if (!first) continue;
    const who = all.length === 1 ? 'it is' : `${all.length} objects, from this one on, are`;
    problems.warning(
      binding.whereOf(first.def),
      `${who} short of the minimum indications: ${link.bitsFile} lacks ${some(all.flatMap(({ names }) => names))}, so ${key} is unknown`,
    );
  }
}
