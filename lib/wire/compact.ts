/** The compact form of changes. Many objects change to the same state at once, so each state is sent once. */
import type { ObjectView } from './states';

export type Alike = { ids: string[] } & Record<string, unknown>;

export function compacted(views: readonly ObjectView[]): Alike[] {
  const groups = new Map<string, Alike>();
  for (const { id, integrity, blocks, pending, ...rest } of views) {
    const view = {
      ...rest,
      integrity: integrity === 'ok' ? undefined : integrity,
      blocks: blocks.length > 0 ? blocks : undefined,
      pending: pending.length > 0 ? pending : undefined,
    };
    const key = JSON.stringify(view);
    const group = groups.get(key);
    if (group) group.ids.push(id);
    else groups.set(key, { ids: [id], ...view });
  }
  return [...groups.values()];
}

export const expanded = (groups: readonly Alike[]): unknown[] =>
  groups.flatMap(({ ids, ...view }) => ids.map((id) => ({ id, integrity: 'ok', blocks: [], pending: [], ...view })));
