import type { EquipmentDef, ObjectDef } from '../../model/site';
import type { Centre, OverrideView } from '../../wire/centre';
import { barrableBy } from '../../railway/kinds/route/availability';
import { FREE } from '../protection/memory';
import { keyOf } from '../../railway/journal/memory';
import { buttonsOf, overridesIn, TEST_EVERY_MS } from './override';
import type { Railway } from '../../railway/railway';

export const goneKey = (area: string): string => `area:${area}`;

function overrideView(def: EquipmentDef, railway: Railway): OverrideView {
  const { memory, network } = railway;
  // The last indication that was heard stands for a link that has since failed. A control that was merely sent proves nothing.
  const taken = ({ id }: ObjectDef): boolean =>
    railway.bitsOf(id)('blocked') === true && memory.holds.get(keyOf(id, 'block'))?.position === 'on';
  const neverSent = (id: string): boolean => {
    const hold = memory.holds.get(keyOf(id, 'block'));
    return hold?.position !== 'on' && !hold?.wanted && railway.bitsOf(id)('blocked') !== true;
  };
  const { weekFrom, testedBy, silencedBy, synchronised = [] } = memory.overrides.get(def.id) ?? {};
  const alarmed = (code: string): boolean => memory.alarms.get(keyOf(def.id, code))?.active === true;
  const barred = (route: string): boolean => {
    const blocked = barrableBy(network.get('route', route), network).filter(({ id }) => memory.blocks.has(id));
    return blocked.length > 0 && !blocked.some(taken);
  };
  return {
    id: def.id,
    controlFault: alarmed('remote') || alarmed('remote-controls'),
    indicationFault: alarmed('remote') || alarmed('remote-indications'),
    silenced: silencedBy !== undefined,
    barred: [def, ...buttonsOf(def, network)].flatMap(({ routes = [] }) => routes).filter(barred),
    unsent: [...memory.blocks.keys()].filter((id) => network.find(id)?.interlocking === def.serves && neverSent(id)),
    synchronised,
    tested: testedBy === undefined || weekFrom === undefined ? null : { at: weekFrom, by: testedBy },
    testDueAt: weekFrom === undefined ? null : weekFrom + TEST_EVERY_MS,
  };
}

export function centreOf(railway: Railway, desks: string[]): Centre {
  const { site, memory, network } = railway;
  return {
    areas: site.areas.map((area) => ({
      ...area,
      ...(memory.areas.get(area.id) ?? FREE),
      gone:
        memory.alarms.get(goneKey(area.id))?.active === true &&
        memory.areas.get(area.id)?.terms === 'held' &&
        !desks.includes(memory.areas.get(area.id)?.holder ?? ''),
    })),
    desks,
    worksites: [...memory.worksites.values()].map(({ id, tracks, objects, holder, reason, by, at }) => ({
      id,
      tracks,
      objects,
      holder,
      reason,
      by,
      at,
    })),
    sources: railway.berths.sources(),
    overrides: overridesIn(network).map((def) => overrideView(def, railway)),
    ...(memory.servers.size > 0 && { servers: [...memory.servers.values()] }),
  };
}
