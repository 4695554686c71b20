import type { FieldSystem } from './system';

export const westrace: FieldSystem = {
  name: 'Westrace Mk II',
  protocols: ['modbus-tcp'],
  controls: 'pulses',
  maxPulseMs: 5000,
  paceMs: 100,
  redundant: true,
  controlsTo: ['master'],
  standbyOutputs: 'silent',
  minOverlapMs: 500,
  health: 'locations',
};
