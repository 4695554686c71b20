import type { SideId } from '../../field/sides/side';
import type { LinkDef } from '../../model/links';
import type { ObjectDef } from '../../model/objects';
import { equipmentTypes } from '../../railway/kinds/equipment/types';
import { must } from '../../util/collections';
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
function ownReport(def: ObjectDef, side: SideId, { unwell, master }: SideFacts): Record<string, boolean> {
  const other = side === 'A' ? 'B' : 'A';
  if (def.kind === 'health') return { ...(unwell(side) && { ok: false }), ...(unwell(other) && { otherOk: false }) };
  if (def.kind !== 'equipment') return {};
  if (def.type === 'mastership')
    return { masterOnLine: master(side), onLine: master(side), ready: !master(side), onStandby: !master(side) };
  const { indications, perSide } = equipmentTypes[def.type];
  const failing = Object.entries(indications).filter(([name, { unfit, covering }]) => {
    if (name === 'otherSideOk') return unwell(other);
    return unfit ? unwell(unfit === 'own' ? side : unfit) : perSide && covering && name !== 'disabled' && unwell(side);
  });
  return Object.fromEntries(failing.map(([name, { rests }]) => [name, !rests]));
}

/** The indication bits of one link. */
export class LinkImage {
  private readonly encoder: Encoder;

  constructor(
    private readonly link: LinkDef,
    private readonly equipment: Equipment,
    private readonly facts: SideFacts,
  ) {
    this.encoder = new Encoder(link);
  }

  /** The wire levels of every listed bit, by station. */
  read(side: SideId, nowMs: number): Map<number, Map<number, boolean>> {
    const { link, equipment } = this;
    const { network } = equipment.trackside;
    const reports = new Map<string, Record<string, boolean>>();
    const reportOf = (id: string): Record<string, boolean> => {
      const known = reports.get(id);
      if (known) return known;
      const def = must(network.find(id), id);
      let report = indicationsOf(def, equipment, nowMs, link);
      for (const [name, level] of Object.entries(ownReport(def, side, this.facts)))
        if (!equipment.trackside.has('indicate', `${id}.${name}`)) report = { ...report, [name]: level };
      reports.set(id, report);
      return report;
    };
    const levels = this.encoder.levels((source) => reportOf(source.object)[source.function] === true);
    // A location that has failed reads as all zeros, as a dead input card does.
    const dead = new Set(network.all('health').flatMap(({ id, covers }) => (reportOf(id).ok ? [] : covers)));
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
