/** The legend's samples of equipment, drawn by the diagram's own symbol code. */
import type { EquipmentTypeName } from '../../lib/model/objects';
import { equipmentTypeNames, equipmentTypes } from '../../lib/railway/kinds/equipment/types';
import type { States } from '../../lib/railway/kinds/kind';
import type { ViewOf } from '../../lib/railway/views';
import type { Sample } from './legend';
import { drawEquipment } from './symbols/equipment';

type Condition = States['equipment']['condition'];

function sample(
  meaning: string,
  type: EquipmentTypeName,
  given: Record<string, boolean> = {},
  condition: Condition | 'lost' = 'normal',
): Sample {
  const resting = Object.entries(equipmentTypes[type].indications).map(([name, { rests }]) => [name, rests] as const);
  const state = condition === 'lost' ? null : { type, condition, levels: { ...Object.fromEntries(resting), ...given } };
  const def = { id: '', label: '', interlocking: '', indications: [], controls: [], tracks: [], covers: [] };
  const view = { state, pending: [] } as unknown as ViewOf<'equipment'>;
  return {
    meaning,
    shapes: drawEquipment({ ...def, kind: 'equipment', type, at: { x: 32, y: -2 }, heading: { x: 1, y: 0 } }, view),
  };
}

const plates = equipmentTypeNames.filter((type) => typeof equipmentTypes[type].symbol === 'object');
const plate = (type: EquipmentTypeName): Sample =>
  sample(
    equipmentTypes[type].noun.replace(/^./, (letter) => letter.toUpperCase()),
    type,
  );

export const equipmentLegend: Record<string, Sample[]> = {
  'Crossings and frames': [
    sample('Level crossing', 'levelCrossing'),
    sample('Operating', 'levelCrossing', { normal: false }, 'active'),
    sample('Ground frame or switch, locked', 'groundFrame'),
    sample('Released', 'groundFrame', { locked: false, released: true }, 'active'),
    sample('Not detected normal', 'groundFrame', { locked: false, released: true, detected: false }, 'active'),
    sample('Train stop raised', 'trainStop'),
    sample('Train stop lowered', 'trainStop', { normal: false, reverse: true }, 'active'),
  ],
  'Single lines': [
    sample('No direction set', 'direction'),
    sample('Direction set', 'direction', { down: true }, 'active'),
    sample('Block section clear', 'blockSection'),
    sample('Block occupied, that way', 'blockSection', { upClear: false }, 'active'),
    sample('Half pilot staff in its lock', 'halfPilotStaff'),
    sample('Out of its lock', 'halfPilotStaff', { inLock: false }, 'alarm'),
  ],
  'Any equipment': [
    sample('In operation', 'emergencyShunt', {}, 'active'),
    sample('In alarm', 'slip', {}, 'alarm'),
    sample('Invalid indication', 'localControl', {}, 'invalid'),
    sample('Integrity lost', 'slip', {}, 'lost'),
  ],
  Plates: plates.slice(0, Math.ceil(plates.length / 2)).map(plate),
  'More plates': plates.slice(Math.ceil(plates.length / 2)).map(plate),
};
