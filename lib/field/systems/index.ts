import { microlok } from './microlok';

export const systems = { microlok } as const;
export type SystemName = keyof typeof systems;
