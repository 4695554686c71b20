import type { SystemName } from '../../model/link-settings';
import { dupline } from './dupline';
import { imac } from './imac';
import { kingfisher } from './kingfisher';
import { microlok } from './microlok';
import { scada2000 } from './scada2000';
import { smartlock, ssi, westlock } from './ssi';
import type { FieldSystem } from './system';
import { westrace } from './westrace';
import { wsp2g } from './wsp2g';

export const systems = {
  microlok,
  wsp2g,
  westrace,
  kingfisher,
  dupline,
  imac,
  ssi,
  westlock,
  smartlock,
  scada2000,
} as const satisfies Record<SystemName, FieldSystem>;
export const systemNames = Object.keys(systems) as SystemName[];
