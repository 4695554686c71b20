import { noControls } from './system';
import type { FieldSystem } from './system';

export const dupline: FieldSystem = {
  name: 'Dupline',
  protocols: ['modbus-rtu'],
  addressing: 'dupline',
  redundant: false,
  health: 'modules',
  ...noControls,
};
