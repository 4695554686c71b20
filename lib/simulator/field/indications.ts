import type { LinkDef } from '../../model/links';
import type { KindName, ObjectDef } from '../../model/objects';
import * as listed from '../kinds';
import type { Equipment, SimulatedKind } from '../kinds/kind';

const kinds: { [K in KindName]: SimulatedKind<K> } = listed;

export const simulatedKindOf = (def: ObjectDef): SimulatedKind<KindName> => kinds[def.kind] as SimulatedKind<KindName>;

/** Every indication that an object could give, by function. */
export const indicationsOf = (
  def: ObjectDef,
  equipment: Equipment,
  nowMs: number,
  link: LinkDef,
): Record<string, boolean> => simulatedKindOf(def).indications(def, equipment, { nowMs, link });
