import { failsByIndication } from '../../model/faults';
import type { LinkDef } from '../../model/links';
import type { KindName, ObjectDef } from '../../model/objects';
import * as listed from '../kinds';
import type { Equipment, SimulatedKind } from '../kinds/kind';

const kinds: { [K in KindName]: SimulatedKind<K> } = listed;

export const simulatedKindOf = (def: ObjectDef): SimulatedKind<KindName> => kinds[def.kind] as SimulatedKind<KindName>;

/** Every indication that an object could give, by function. */
export function indicationsOf(
  def: ObjectDef,
  equipment: Equipment,
  nowMs: number,
  link: LinkDef,
): Record<string, boolean> {
  const levels = simulatedKindOf(def).indications(def, equipment, { nowMs, link });
  const { trackside } = equipment;
  // Equipment answers to that fault by itself, since some of it must move when it is failed.
  if (trackside.faults.size === 0 || def.kind === 'equipment' || !failsByIndication(def)) return levels;
  return Object.fromEntries(
    Object.entries(levels).map(([name, level]) => [name, level !== trackside.has('indicate', `${def.id}.${name}`)]),
  );
}
