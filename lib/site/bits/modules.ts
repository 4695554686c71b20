/** A Dupline or an iMAC is made of modules. Each gets a health object, which covers whatever is wired to it. */
import { systems } from '../../field/systems';
import type { LinkDef } from '../../model/links';
import type { HealthDef } from '../../model/objects';
import { NAME_PATTERN, NAME_RULE } from '../../model/values';
import { groupBy, range, unique } from '../../util/collections';
import type { Problems } from '../format/problems';
import { IMAC_STATUS_OFFSET } from './addressing';
import type { Binding } from './binding';
import type { BitList, BitRow } from './list';
import { needsOf } from './matching';
import type { Match } from './matching';

/** The named rows of each module, by the name of its health object. */
function modulesOf(link: LinkDef, { rows }: BitList): Map<string, BitRow[]> {
  const named = rows.filter(({ name, module }) => name && module);
  return groupBy(named, ({ station, module }) =>
    [link.id, ...(link.stations.length > 1 ? [station] : []), module].join('-'),
  );
}

export function moduleObjects(link: LinkDef, list: BitList, problems: Problems): { def: HealthDef; row: BitRow }[] {
  return [...modulesOf(link, list)].flatMap(([id, [row]]) => {
    const interlocking = link.stations.find(({ address }) => address === row?.station)?.interlocking;
    if (!row || interlocking === undefined) return [];
    if (!NAME_PATTERN.test(row.module ?? '')) problems.error(row.where, `module "${row.module}": ${NAME_RULE}`);
    const label = `${systems[link.system].name} module ${row.module} (${link.id})`;
    return {
      row,
      def: { kind: 'health', id, label, interlocking, stem: row.module, covers: [], indications: [], controls: [] },
    };
  });
}

/** An iMAC module is healthy while the masked bits of its status register have the link's value. */
export function statusMatches({ link, list, objects }: Binding): Match[] {
  const { status } = link;
  if (!status) return [];
  return [...modulesOf(link, list)].flatMap(([id, [row]]) => {
    const need = objects.flatMap((def) => (def.id === id ? needsOf(def) : [])).find(({ name }) => name === 'ok');
    if (!row || !need) return [];
    const term = range(0, 16)
      .filter((at) => status.mask & (1 << at))
      .map((at) => ({
        row: {
          ...row,
          name: `${id}.status${at + link.firstBit}`,
          invert: false,
          struck: undefined,
          bit: ((row.bit >> 4) + IMAC_STATUS_OFFSET) * 16 + at,
        },
        high: (status.value & (1 << at)) !== 0,
      }));
    return { ...need, logic: [term] };
  });
}

/** Once the bits are bound: what each module covers, and whether its health bit is really its own. */
export function coverModules({ link, list, objects, bound }: Binding, problems: Problems): void {
  for (const [id, rows] of modulesOf(link, list)) {
    const def = objects.find((each): each is HealthDef => each.kind === 'health' && each.id === id);
    if (!def) continue;
    const fed = unique(rows.flatMap((row) => bound.get(row)?.uses.map(({ object }) => object) ?? []));
    def.covers = fed.filter((object) => object !== id);
    const own = [...bound].find(([, bit]) => bit.uses.some(({ object }) => object === id))?.[0];
    if (own && !link.status && !rows.includes(own))
      problems.error(own.where, `the health bit of module ${def.stem} must be one of that module's channels`);
  }
}
