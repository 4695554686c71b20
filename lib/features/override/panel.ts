import type { EquipmentDef, ObjectDef } from '../../model/objects';
import { keyOf } from '../../railway/journal/memory';
import { barrableBy } from '../../railway/kinds/route/availability';
import type { Railway } from '../../railway/railway';
import { buttonsOf, TEST_EVERY_MS } from './override';
import type { OverrideView } from './wire';

export function panelFor(def: EquipmentDef, railway: Railway): OverrideView {
  const { memory, network } = railway;
  // The last indication that was heard stands for a link that has since failed. A control that was merely sent proves nothing.
  const taken = ({ id }: ObjectDef): boolean =>
    railway.bitsOf(id)('blocked') === true && memory.steadyControls.get(keyOf(id, 'block'))?.position === 'on';
  const neverSent = (id: string): boolean => {
    const known = memory.steadyControls.get(keyOf(id, 'block'));
    return known?.position !== 'on' && !known?.wanted && railway.bitsOf(id)('blocked') !== true;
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
