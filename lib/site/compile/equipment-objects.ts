/** Builds the objects that stand beside the track: equipment and health bits. */
import type { Point } from '../../model/geometry';
import type { EquipmentDef, HealthDef, ObjectDef } from '../../model/objects';
import { equipmentTypes } from '../../railway/kinds/equipment/types';
import { groupBy } from '../../util/collections';
import { commonOf } from '../format/drafts';
import type { Draft, Drafts } from '../format/drafts';
import type { Problems } from '../format/problems';

/** The object whose entry gives rise to this one: a route's entrance, an axle counter's track, or else itself. */
export const parentOf = (def: ObjectDef): string =>
  def.kind === 'route' ? def.entrance : def.kind === 'axleCounter' ? def.track : def.id;

export function buildEquipment(
  drafts: Drafts,
  others: readonly ObjectDef[],
  down: Point,
  problems: Problems,
): (EquipmentDef | HealthDef)[] {
  const known = (
    draft: Draft<unknown>,
    among: readonly ObjectDef[],
    ids: readonly string[],
    complaint: (id: string) => string,
  ): string[] =>
    ids.filter((id) => {
      const found = among.some((def) => def.id === id);
      if (!found && !drafts.refused.has(id) && drafts.drawingWhole) problems.error(draft.where, complaint(id));
      return found;
    });
  const ofKind = (kind: ObjectDef['kind']): ObjectDef[] => others.filter((def) => def.kind === kind);

  const equipment = drafts.equipment.map((draft): EquipmentDef => {
    const { type, at, tracks, signal, faces, routes, serves, oneTrain } = draft.value;
    if (at && !equipmentTypes[type].symbol)
      problems.warning(draft.where, `a ${type} has no symbol, so "at" is not used; it is on the status page`);
    return {
      ...commonOf(draft),
      kind: 'equipment',
      type,
      at: at && equipmentTypes[type].symbol && { x: at.x, y: at.y },
      heading: faces ?? down,
      tracks: known(draft, ofKind('track'), tracks, (id) => `there is no track ${id}`),
      signal: known(
        draft,
        ofKind('signal'),
        signal === undefined ? [] : [signal],
        (id) => `there is no signal ${id}`,
      )[0],
      covers: [],
      routes,
      serves,
      oneTrain,
    };
  });

  // Something covers the objects that it names, with their routes and axle counters, or else its whole interlocking.
  // What reports on the interlocking itself is left out of that, or two failures would each hide the other.
  const objects = [...others, ...equipment];
  const reportsOnAll = (def: ObjectDef): boolean =>
    def.kind === 'equipment' &&
    equipmentTypes[def.type].perSide === true &&
    equipmentTypes[def.type].coversAll === true;
  const byInterlocking = groupBy(objects, ({ interlocking }) => interlocking);
  const coveredBy = (draft: Draft<{ covers?: string[] }>, byDefault: boolean): string[] => {
    const named =
      draft.value.covers &&
      known(draft, objects, draft.value.covers, (id) => `it covers ${id}, but there is no such object`);
    const covered = (def: ObjectDef): boolean =>
      named ? named.includes(def.id) || named.includes(parentOf(def)) : byDefault && !reportsOnAll(def);
    const near = named ? objects : (byInterlocking.get(draft.interlocking) ?? []);
    return near.filter((def) => def.id !== draft.id && covered(def)).map(({ id }) => id);
  };
  for (const [index, draft] of drafts.equipment.entries()) {
    const { coversAll, indications } = equipmentTypes[draft.value.type];
    const def = equipment[index];
    if (def) def.covers = coveredBy(draft, coversAll === true);
    if (draft.value.covers && !coversAll && !Object.values(indications).some(({ covering }) => covering)) {
      problems.error(
        draft.where,
        `a ${draft.value.type} has no indication that could cover other objects; use an entry under health`,
      );
    }
  }
  return [
    ...equipment,
    ...drafts.health.map((draft): HealthDef => ({
      ...commonOf(draft),
      kind: 'health',
      covers: coveredBy(draft, true),
    })),
  ];
}
