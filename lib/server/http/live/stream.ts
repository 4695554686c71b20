/** What one live connection asked to be sent. Connections that asked for the same share one stream, and so each message's text. */
import { compacted } from '../../../railway/api/compact';
import type { SharedChange } from '../../../railway/api/compact';
import { hasChanges, onlyObjects } from '../../../railway/api/messages';
import type { Changes, ServerMessage } from '../../../railway/api/messages';
import { askFeatures } from '../../../railway/catalogue';
import type { Railway } from '../../../railway/railway';
import type { ObjectView } from '../../../railway/views';
import { groupBy } from '../../../util/collections';
import { InputError } from '../../../util/errors';
import type { AlarmForm } from './alarm-pace';

export interface Selection {
  /** With none, the whole site. */
  interlockings?: string[];
  /** As the query has it. */
  compact: number;
  alarms: AlarmForm;
}

/** Each name is an area's, or that of an interlocking or a feed's area. */
export function selectionOf(
  { areas, compact, alarms = 'whole' }: { areas?: string[]; compact?: string; alarms?: AlarmForm },
  { site }: Railway,
): Selection {
  const interlockings = areas?.flatMap((name) => {
    const found =
      askFeatures((feature) => feature.interlockingsNamed?.(name, site)) ??
      site.interlockings.find(({ id }) => id === name)?.id;
    if (found === undefined) throw new InputError(`There is no area or interlocking "${name}"`);
    return found;
  });
  return { interlockings: interlockings && [...new Set(interlockings)].sort(), compact: Number(compact ?? 0), alarms };
}

/** Where nothing but objects has changed, those by interlocking, so that each stream need look only at its own. */
export const byInterlocking = (changes: Changes, { network }: Railway): Map<string, ObjectView[]> | undefined =>
  onlyObjects(changes) ? groupBy(changes.objects, ({ id }) => network.find(id)?.interlocking ?? '') : undefined;

const NO_OBJECTS: ObjectView[] = [];

export class Stream<Client> {
  readonly clients = new Set<Client>();
  seq = 0;

  constructor(
    readonly selection: Selection,
    private readonly railway: Railway,
  ) {}

  /** Keeps what belongs to its own areas. Alarms, links and the centre are everyone's. */
  narrowed<C extends Changes>(changes: C): C {
    const { interlockings } = this.selection;
    if (!interlockings) return changes;
    const { railway } = this;
    return {
      ...changes,
      objects: changes.objects.filter(({ id }) => interlockings.includes(railway.network.find(id)?.interlocking ?? '')),
      ...railway.narrowed(changes, interlockings),
    };
  }

  /** What a snapshot has in place of `objects`. */
  wholeObjects(objects: ObjectView[]): { objects: ObjectView[]; alike?: SharedChange[] } {
    return this.selection.compact === 2 ? { objects: [], alike: compacted(objects, false) } : { objects };
  }

  /** The next message, unless none of the changes is this stream's. `sorted` comes from `byInterlocking`. */
  next(changes: Changes, at: number, sorted: Map<string, ObjectView[]> | undefined): ServerMessage | undefined {
    const { interlockings, compact } = this.selection;
    let own: Changes;
    if (sorted && interlockings) {
      let objects = NO_OBJECTS;
      for (const id of interlockings) if (sorted.has(id)) objects = objects.concat(sorted.get(id) ?? []);
      if (objects.length === 0) return undefined;
      own = { objects };
    } else if (!hasChanges((own = this.narrowed(changes)))) return undefined;
    const form = compact > 0 && { objects: [], alike: compacted(own.objects, compact === 1) };
    return { type: 'changes', at, seq: ++this.seq, ...own, ...form };
  }
}
