/** What one live connection asked to be sent. Connections that asked for the same share one stream, and so each message's text. */
import { compacted } from '../../../railway/api/compact';
import { hasChanges } from '../../../railway/api/messages';
import type { Changes, ServerMessage } from '../../../railway/api/messages';
import { askFeatures } from '../../../railway/catalogue';
import type { Railway } from '../../../railway/railway';
import { InputError } from '../../../util/errors';
import type { AlarmForm } from './alarm-pace';

export interface Selection {
  /** With none, the whole site. */
  interlockings?: string[];
  compact: boolean;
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
  return { interlockings: interlockings && [...new Set(interlockings)].sort(), compact: compact === '1', alarms };
}

/** Where nothing but objects has changed, their interlockings, so that other streams need not look at them. */
export const concernedBy = ({ objects, ...rest }: Changes, { network }: Railway): Set<string> | undefined =>
  Object.values(rest).some(Boolean)
    ? undefined
    : new Set(objects.map(({ id }) => network.find(id)?.interlocking ?? ''));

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

  /** The next message, unless none of the changes is this stream's. `concerned` comes from `concernedBy`. */
  next(changes: Changes, at: number, concerned: Set<string> | undefined): ServerMessage | undefined {
    if (concerned && this.selection.interlockings?.every((id) => !concerned.has(id))) return undefined;
    const own = this.narrowed(changes);
    if (!hasChanges(own)) return undefined;
    const form = this.selection.compact && { objects: [], alike: compacted(own.objects) };
    return { type: 'changes', at, seq: ++this.seq, ...own, ...form };
  }
}
