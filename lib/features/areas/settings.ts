import type { ObjectDef } from '../../model/objects';
import type { Layout } from '../../model/site';
import { NAME_PATTERN, NAME_RULE, oneOrMore, settings, text } from '../../model/values';
import type { FeatureSettings } from '../../site/check/feature-settings';
import type { Problems } from '../../site/format/problems';
import type { YamlFile } from '../../site/format/yaml-file';

/** What one desk controls at a time. */
export interface AreaDef {
  id: string;
  name: string;
  interlockings: string[];
}

declare module '../../model/site' {
  interface Site {
    areas: AreaDef[];
  }
}

const area = settings({ name: text.optional(), interlockings: oneOrMore(text) });

/** The areas that the site lists, and one for each other interlocking that can be controlled. */
function readAreas(
  file: YamlFile,
  interlockings: Layout['interlockings'],
  objects: readonly ObjectDef[],
  problems: Problems,
): AreaDef[] {
  const overrides = new Map(
    objects.flatMap((def) => (def.kind === 'equipment' && def.serves ? [[def.interlocking, def.serves] as const] : [])),
  );
  const homes = new Map<string, string>();
  const entries = file.named(['areas'], area);
  for (const { id, value, where } of entries) {
    if (!NAME_PATTERN.test(id)) problems.error(where, NAME_RULE);
    for (const member of value.interlockings) {
      const fault =
        (!interlockings.some((each) => each.id === member) &&
          !file.refused.has(member) &&
          `there is no interlocking ${member}`) ||
        (homes.has(member) && `${member} is already in area ${homes.get(member)}`) ||
        (overrides.has(member) && `${member} is an override, and goes with ${overrides.get(member)} by itself`);
      if (fault) problems.error(where, fault);
      else homes.set(member, id);
    }
  }
  const own = interlockings.filter(({ id, indicationOnly }) => !homes.has(id) && !overrides.has(id) && !indicationOnly);
  for (const { id, where } of entries.filter((entry) => own.some((each) => each.id === entry.id)))
    problems.error(where, `interlocking ${id} is in no area, and so needs this name for an area of its own`);
  const areas = [
    ...entries.map(({ id, value }) => ({ id, name: value.name ?? id, interlockings: value.interlockings })),
    ...own.map(({ id, name }) => ({ id, name, interlockings: [id] })),
  ];
  return areas.map((area) => ({
    ...area,
    interlockings: [
      ...area.interlockings,
      ...[...overrides].flatMap(([id, served]) => (area.interlockings.includes(served) ? id : [])),
    ],
  }));
}

export const areaSettings: FeatureSettings = {
  names: ['areas'],
  begin: ({ main, problems }) => ({
    finish: ({ interlockings, objects }) => ({ areas: readAreas(main, interlockings, objects, problems) }),
  }),
};
