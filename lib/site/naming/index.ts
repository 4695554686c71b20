import type { Direction, ObjectDef } from '../model';
import { microlok } from './microlok';

export const schemes = { microlok } as const;
export type SchemeName = keyof typeof schemes;
export const schemeNames = Object.keys(schemes) as SchemeName[];

/** The names that one function of an object may have in a bit list, the usual one first. */
export function namesFor(scheme: SchemeName, def: ObjectDef, direction: Direction, name: string): string[] {
  const stem = def.kind === 'axleCounter' ? def.track : def.id;
  return (schemes[scheme][def.kind][direction][name] ?? []).map((ending) => stem + ending);
}
