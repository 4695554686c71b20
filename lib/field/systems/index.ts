import { dupline } from './dupline';
import { imac } from './imac';
import { kingfisher } from './kingfisher';
import { microlok } from './microlok';
import { scada2000 } from './scada2000';
import { smartlock, ssi, westlock } from './ssi';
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
} as const;
export type SystemName = keyof typeof systems;
export const systemNames = Object.keys(systems) as SystemName[];
