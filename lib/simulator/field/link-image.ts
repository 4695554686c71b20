import type { BitLevels } from '../../field/link';
import type { SideId } from '../../field/sides/side';
import type { LinkDef } from '../../model/links';
import type { EquipmentDef, HealthDef, ObjectDef } from '../../model/objects';
import { equipmentTypes } from '../../railway/kinds/equipment/types';
import { groupBy, must } from '../../util/collections';
import type { Equipment } from '../kinds/kind';
import { Encoder } from './encoder';
import { indicationsOf } from './indications';

export interface SideFacts {
  /** Whether a side has been made to report itself unhealthy. */
  unwell: (side: SideId) => boolean;
  /** Whether a side has been told that it is master. */
  master: (side: SideId) => boolean;
}

/** What differs between the two sides' reports of one object. */
function ownReport(
  def: HealthDef | EquipmentDef,
  side: SideId,
  { unwell, master }: SideFacts,
): Record<string, boolean> {
  const other = side === 'A' ? 'B' : 'A';
  if (def.kind === 'health') return { ...(unwell(side) && { ok: false }), ...(unwell(other) && { otherOk: false }) };
  if (def.type === 'mastership')
    return { masterOnLine: master(side), onLine: master(side), ready: !master(side), onStandby: !master(side) };
  if (!unwell('A') && !unwell('B')) return {};
  const { indications, perSide } = equipmentTypes[def.type];
  const report: Record<string, boolean> = {};
  for (const [name, { unfit, covering, rests }] of Object.entries(indications)) {
    const own = unfit
      ? unwell(unfit === 'own' ? side : unfit)
      : perSide && covering && name !== 'disabled' && unwell(side);
    if (name === 'otherSideOk' ? unwell(other) : own) report[name] = !rests;
  }
  return report;
}

/** The indication bits of one side of a link. */
export class LinkImage {
  private readonly objects: { def: ObjectDef; encoder: Encoder }[];
  private last: { failed: string; stations: Map<number, BitLevels> } | undefined;

  constructor(
    private readonly link: LinkDef,
    private readonly side: SideId,
    private readonly equipment: Equipment,
    private readonly facts: SideFacts,
  ) {
    this.objects = [...groupBy(link.sources, ({ object }) => object)].map(([id, sources]) => ({
      def: must(equipment.trackside.network.find(id), id),
      encoder: new Encoder(sources),
    }));
  }

  /** The wire levels of every listed bit, by station. While nothing changes, it gives the same maps again. */
  read(nowMs: number): Map<number, BitLevels> {
    let changed = false;
    for (const { def, encoder } of this.objects) changed = encoder.take(this.reportOf(def, nowMs)) || changed;
    const locations = this.equipment.trackside.network.all('health').filter((def) => !this.reportOf(def, nowMs).ok);
    const failed = locations.map(({ id }) => id).join();
    if (changed || failed !== this.last?.failed)
      this.last = { failed, stations: this.encode(new Set(locations.flatMap(({ covers }) => covers))) };
    return this.last.stations;
  }

  private reportOf(def: ObjectDef, nowMs: number): Record<string, boolean> {
    const { equipment } = this;
    let report = indicationsOf(def, equipment, nowMs, this.link);
    if (def.kind !== 'health' && def.kind !== 'equipment') return report;
    for (const [name, level] of Object.entries(ownReport(def, this.side, this.facts)))
      if (!equipment.trackside.has('indicate', `${def.id}.${name}`)) report = { ...report, [name]: level };
    return report;
  }

  /** The objects of a location that has failed are `dead`, and read as all zeros, as a dead input card does. */
  private encode(dead: ReadonlySet<string>): Map<number, BitLevels> {
    const { link } = this;
    // By bit name, before any inversion in the list. A bit that is missing is low.
    const levels = new Map<string, boolean>();
    for (const { encoder } of this.objects) encoder.setSimple(levels);
    for (const { encoder } of this.objects) encoder.solveCombined(levels);
    const stations = new Map(link.stations.map(({ address }) => [address, new Map<number, boolean>()]));
    for (const { station, direction, bit } of link.spares)
      if (direction === 'indication') stations.get(station)?.set(bit, false);
    for (const { name, copyOf = name, station, direction, bit, invert, uses } of link.bits) {
      if (direction !== 'indication') continue;
      const live = uses[0] !== undefined && !dead.has(uses[0].object);
      stations.get(station)?.set(bit, live && (levels.get(copyOf) === true) !== invert);
    }
    return stations;
  }
}
