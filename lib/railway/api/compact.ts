/** The compact form of changes. Many objects change to the same state at once, so each state is sent once. */
import { sameJson } from '../../util/collections';
import type { ObjectView } from '../views';

export type SharedChange = { ids: string[] } & Record<string, unknown>;

const isPlain = ({ integrity, sourceId, blocks, pending }: ObjectView): boolean =>
  integrity === 'ok' && sourceId === undefined && blocks.length + pending.length === 0;

export function compacted(views: readonly ObjectView[]): SharedChange[] {
  const groups = new Map<string, SharedChange>();
  const firsts: { first: ObjectView; group: SharedChange }[] = [];
  for (const whole of views) {
    // Comparing with the first few groups is quicker than making a key.
    const like = firsts.find(
      ({ first }) => isPlain(whole) && first.kind === whole.kind && sameJson(first.state, whole.state),
    );
    if (like) {
      like.group.ids.push(whole.id);
      continue;
    }
    const { id, integrity, blocks, pending, ...rest } = whole;
    const view = {
      ...rest,
      integrity: integrity === 'ok' ? undefined : integrity,
      blocks: blocks.length > 0 ? blocks : undefined,
      pending: pending.length > 0 ? pending : undefined,
    };
    const key = JSON.stringify(view);
    const group = groups.get(key) ?? { ids: [], ...view };
    group.ids.push(id);
    groups.set(key, group);
    if (isPlain(whole) && firsts.length < 8) firsts.push({ first: whole, group });
  }
  return [...groups.values()];
}

export const expanded = (groups: readonly SharedChange[]): unknown[] =>
  groups.flatMap(({ ids, ...view }) => ids.map((id) => ({ id, integrity: 'ok', blocks: [], pending: [], ...view })));
