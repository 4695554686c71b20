/** Which senses our sources give, and which we only assume. */
import type { SchemeName } from '../../model/links';
import type { Direction, ObjectDef } from '../../model/objects';
import { equipmentTypes } from '../../railway/kinds/equipment/types';

/** Appendix A names each of these for the opposite of what we take a high level to mean, or gives it no sense. */
const ASSUMED = new Set([
  'signal.approachFree',
  'signal.lampOk',
  'signal.filamentOk',
  'signal.keySwitch',
  'signal.leverReverse',
  'signal.automatic',
  'points.notIsolated',
  'track.routeFree',
]);

/** Whether the sense that a scheme's names have for a function is our assumption. */
export function isAssumed(scheme: SchemeName, def: ObjectDef, direction: Direction, name: string): boolean {
  // No source names a control for a vital block.
  if (direction === 'control') return name === 'block';
  // The principles state the sense of every indication that they name.
  if (scheme === 'principles') return false;
  if (def.kind === 'equipment') return equipmentTypes[def.type].indications[name]?.assumed === true;
  // Appendix A says only that an SSI track is a combination of `clear` and `bar`.
  return ASSUMED.has(`${def.kind}.${name}`) || (scheme === 'ssi' && def.kind === 'track' && name === 'clear');
}
