/** The compact form of changes. Many objects change to the same state at once, so each state is sent once. */
import { sameJson } from '../../util/collections';
import type { ObjectView } from '../views';

export type SharedChange = { ids: string[] } & Record<string, unknown>;

/** Comparing with this many groups is quicker than making a key. */
const COMPARED = 8;

/** Without `sourceIds`, the objects of an imported site can be alike too. */
export function compacted(views: readonly ObjectView[], sourceIds = true): SharedChange[] {
  const groups: SharedChange[] = [];
  const compared: SharedChange[] = [];
  const keyed = new Map<string, SharedChange>();
  for (const view of views) {
    const { id, kind, state, blocks, pending } = view;
    const sourceId = sourceIds ? view.sourceId : undefined;
    const lost = view.integrity === 'lost' ? view : undefined;
    const isPlain = !lost && sourceId === undefined && blocks.length + pending.length === 0;
    const like = isPlain && compared.find((each) => each.kind === kind && sameJson(each.state, state));
    if (like) {
      like.ids.push(id);
      continue;
    }
    const group: SharedChange = {
      ids: [],
      kind,
      integrity: lost?.integrity,
      state,
      lostBecause: lost?.lostBecause,
      lastKnown: lost?.lastKnown,
      sourceId,
      blocks: blocks.length > 0 ? blocks : undefined,
      pending: pending.length > 0 ? pending : undefined,
    };
    const key = isPlain && compared.length < COMPARED ? undefined : JSON.stringify(group);
    const known = key === undefined ? undefined : keyed.get(key);
    (known ?? group).ids.push(id);
    if (known) continue;
    groups.push(group);
    if (key === undefined) compared.push(group);
    else keyed.set(key, group);
  }
  return groups;
}

export const expanded = (groups: readonly SharedChange[]): unknown[] =>
  groups.flatMap(({ ids, ...view }) => ids.map((id) => ({ id, integrity: 'ok', blocks: [], pending: [], ...view })));
