/** Blocks whose objects have left the site. */
import type { Railway } from '../../railway/railway';
import type { BlockRecord } from './memory';

export const orphanKey = (id: string): string => `orphan:${id}`;

export const orphansIn = ({ memory, network }: Railway): [string, BlockRecord[]][] =>
  [...memory.blocks].filter(([id]) => !network.find(id));
