import { protocols } from '../../model/link-settings';
import type { FieldSystem } from './system';

export const scada2000: FieldSystem = {
  name: 'SCADA 2000',
  protocols,
  converter: true,
  controls: 'any',
  paceMs: 100,
  redundant: false,
  controlsTo: ['master'],
  standbyOutputs: 'off',
  minOverlapMs: 5000,
};
