/** Reads and binds the bit lists of all of a site's links. */
import { systems } from '../../field/systems';
import type { ObjectDef } from '../../model/objects';
import { append, groupBy } from '../../util/collections';
import { messageOf } from '../../util/errors';
import type { ReadLink } from '../compile/links';
import type { BuiltObjects } from '../compile/objects';
import type { Problems, Where } from '../format/problems';
import { bindBits } from './binding';
import type { Binding } from './binding';
import { reportStruck } from './bound-rows';
import { readBitList } from './list';
import { checkMinimums } from './minimums';
import { coverModules, moduleObjects } from './modules';
import { attachRings } from './rings';
import { markEmulated } from './separate';
import { checkSystemRules } from './system-rules';
import { reportUnbound } from './unbound';

interface Sources {
  links: readonly ReadLink[];
  /** Gains the objects that only a link can give rise to. */
  built: BuiltObjects;
  read(file: string): Uint8Array;
  prefixOf: Binding['prefixOf'];
  layoutWhole: boolean;
}

export function bindLinks({ links, built, prefixOf, layoutWhole, ...sources }: Sources, problems: Problems): Binding[] {
  const all = new Map(built.objects.map((def) => [def.id, def]));
  const placed = groupBy(
    built.objects.map((def, index) => ({ def, index })),
    ({ def }) => def.interlocking,
  );
  const places = new Map<ObjectDef, Where>();
  const whereOf = (def: ObjectDef): Where => places.get(def) ?? built.whereOf(def);
  const add = (def: ObjectDef, where: Where): void => {
    const other = built.objects.find(({ id }) => id.toLowerCase() === def.id.toLowerCase());
    if (other && places.has(other)) return problems.error(where, `${def.label} and ${other.label} differ only in case`);
    if (other) return problems.error(whereOf(other), `this name is needed for ${def.label}`);
    append(placed, def.interlocking, { def, index: built.objects.push(def) - 1 });
    all.set(def.id, def);
    places.set(def, { ...where, object: def.id });
  };

  const bindings = links.flatMap(({ link, where, ...own }): Binding[] => {
    const [first] = link.stations;
    if (!first) return [];
    let bytes: Uint8Array;
    try {
      bytes = sources.read(link.bitsFile);
    } catch (error) {
      problems.error(
        where,
        `cannot read ${link.bitsFile}: ${messageOf(error)} (for a simulation, "signaldesk bits" can write one)`,
      );
      return [];
    }
    const list = readBitList(bytes, { link, notes: own.entry.notes, problems });
    if (!list) return [];
    for (const { def, row } of moduleObjects(link, list, problems)) add(def, row.where);
    if (link.standby) {
      const common = {
        id: `${link.id}-MASTER`,
        label: `mastership of link ${link.id}`,
        interlocking: first.interlocking,
      };
      const sideNames = [...(systems[link.system].sideNames ?? [])];
      add({ ...common, kind: 'mastership', link: link.id, sideNames, indications: [], controls: [] }, where);
    }
    const served = new Set(link.stations.map(({ interlocking }) => interlocking));
    const objects = [...served]
      .flatMap((id) => placed.get(id) ?? [])
      .sort((a, b) => a.index - b.index)
      .map(({ def }) => def);
    for (const def of objects)
      if (def.kind === 'equipment' && systems[link.system].controls === 'pulses') def.pulsesOnly = true;
    return [
      {
        link,
        where,
        ...own,
        list,
        objects,
        all,
        prefixOf,
        whereOf,
        layoutWhole,
        explained: new Set(),
        incomplete: new Set(),
        repeated: new Set(),
        bound: new Map(),
      },
    ];
  });

  for (const binding of bindings) {
    bindBits(binding, problems);
    reportStruck(binding, problems);
    coverModules(binding, problems);
    attachRings(binding, problems);
    markEmulated(binding, problems);
    checkMinimums(binding, problems);
  }
  for (const binding of bindings) {
    reportUnbound(binding, problems);
    checkSystemRules(binding, problems);
  }
  return bindings;
}
