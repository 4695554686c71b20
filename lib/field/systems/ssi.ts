import { protocols } from '../../model/link-settings';
import type { FieldSystem } from './system';

export const ssi: FieldSystem = {
  name: 'SSI',
  protocols,
  converter: true,
  controls: 'any',
  paceMs: 250,
  redundant: true,
  controlsTo: ['master'],
  standbyOutputs: 'silent',
  minOverlapMs: 500,
  health: 'status',
};

export const westlock: FieldSystem = { ...ssi, name: 'Westlock' };
export const smartlock: FieldSystem = { ...ssi, name: 'Smartlock', redundant: false };
