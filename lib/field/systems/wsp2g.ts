import type { FieldSystem } from './system';

export const wsp2g: FieldSystem = {
  name: 'WSP2G',
  protocols: ['genisys'],
  tcpOnly: true,
  controls: 'any',
  paceMs: 20,
  redundant: true,
  sideNames: ['normal', 'reserve'],
  controlsTo: ['both', 'master'],
  standbyOutputs: 'following',
  minOverlapMs: 500,
  health: 'processors',
};
