import type { FieldSystem } from './system';

export const microlok: FieldSystem = {
  name: 'Microlok II',
  maxPulseMs: 2000,
  bitsPerStation: 512,
  stationsPerLink: 32,
};
