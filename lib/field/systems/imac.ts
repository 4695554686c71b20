import { noControls } from './system';
import type { FieldSystem } from './system';

export const imac: FieldSystem = {
  name: 'iMAC',
  protocols: ['modbus-rtu', 'modbus-tcp'],
  addressing: 'imac',
  redundant: false,
  health: 'modules',
  ...noControls,
};
