import type { FieldSystem } from './system';

export const kingfisher: FieldSystem = {
  name: 'Kingfisher',
  protocols: ['genisys', 'modbus-tcp'],
  controls: 'any',
  paceMs: 20,
  redundant: false,
  controlsTo: ['both', 'master'],
  standbyOutputs: 'following',
  minOverlapMs: 500,
  health: 'locations',
};
