import type { FieldSystem } from './system';

export const microlok: FieldSystem = {
  name: 'Microlok II',
  protocols: ['genisys'],
  controls: 'any',
  maxPulseMs: 2000,
  paceMs: 20,
  redundant: true,
  controlsTo: ['both', 'master'],
  standbyOutputs: 'following',
  minOverlapMs: 500,
  health: 'cardfiles',
};
