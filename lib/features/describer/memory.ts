/** What the journal's entries add up to for the train describer. */
import { asItIs, fields, listOf, mapOf } from '../../railway/journal/encoding';
import type { StoredFields, ValueIn } from '../../railway/journal/encoding';
import type { Entry, Event } from '../../railway/journal/events';
import { provesRunning } from './notes';
import type { Train } from './wire';

const KEPT_HISTORY = 40;

export interface Described {
  description: string;
  train: number;
  history: Train['history'];
  /** It came here with its train, and was not merely put here. */
  stepped: boolean;
  unit?: string;
  /** Why it may not be the train that it says. This moves with it, until a person settles it. */
  doubt?: string;
}

export interface BerthMemory {
  holds?: Described;
  at: number;
  /** Why it may not hold what it says. Any change of what it holds ends this. */
  doubt?: string;
  /** A feed's berth from which a train has been seen to step on, so that it is no mere note. */
  runThrough?: true;
}

export interface DescriberMemory {
  berths: Map<string, BerthMemory>;
  /** A source that is missing has not been heard from since the server started. */
  sources: Map<string, { status: 'up' | 'failed'; reason?: string }>;
  feedBytes: Map<string, Record<number, number>>;
  /** The time of the last entry that was made while the field was heard, from which a restart knows how long it was away. */
  watched: Map<'at', number>;
}

export const emptyDescriberMemory = (): DescriberMemory => ({
  berths: new Map(),
  sources: new Map(),
  feedBytes: new Map(),
  watched: new Map(),
});

declare module '../../railway/journal/memory' {
  interface Memory extends DescriberMemory {}
}

const description = fields<NonNullable<ValueIn<DescriberMemory['berths']>['holds']>>({
  description: 'description',
  train: 'train',
  history: ['history', listOf(fields({ at: 'at', berth: 'berth', description: 'description', how: 'how', by: 'by' }))],
  stepped: 'stepped',
  unit: 'unit',
  doubt: 'doubt',
});

export const storedDescriberMemory: StoredFields<DescriberMemory> = {
  berths: [
    'berths',
    mapOf(fields({ holds: ['holds', description], at: 'at', doubt: 'doubt', runThrough: 'runThrough' })),
  ],
  sources: ['sources', mapOf(fields({ status: 'status', reason: 'reason' }))],
  feedBytes: ['feedBytes', mapOf(asItIs())],
  watched: ['watched', mapOf(asItIs())],
};

/** Called before each entry is taken in. */
export function noteWatching(memory: DescriberMemory & { bits: { size: number } }, { at, event }: Entry): void {
  if (event.type !== 'started' && memory.bits.size > 0) memory.watched.set('at', at);
}

function move({ berths }: DescriberMemory, event: Extract<Event, { type: 'berth' }>, seq: number, at: number): void {
  const { how, out, into, description, by } = event;
  const before = berths.get((how === 'replace' ? into : out) ?? '');
  const same = how === 'replace' || before?.holds?.description === description ? before?.holds : undefined;
  // A person who gives a description, or who has put the same one ahead of its train, vouches for it.
  const ahead = into === out ? undefined : berths.get(into ?? '')?.holds;
  const vouched = how === 'replace' || (ahead?.description === description && !ahead.stepped && !ahead.doubt);
  if (out !== undefined) {
    const ran = out.includes(':') && into !== undefined && provesRunning(out, into);
    berths.set(out, { at, runThrough: ran || before?.runThrough });
  }
  if (into === undefined) return;
  const history = [...(same?.history ?? []), { at, berth: into, description, how, by }].slice(-KEPT_HISTORY);
  const stepped = how === 'step' || (same?.stepped ?? false);
  const holds = { description, train: same?.train ?? seq, history, stepped, unit: event.unit ?? same?.unit };
  berths.set(into, {
    holds: { ...holds, doubt: vouched ? undefined : same?.doubt },
    at,
    runThrough: berths.get(into)?.runThrough,
  });
}

export function rememberDescriber(memory: DescriberMemory, { seq, at, event }: Entry): void {
  const { berths, sources, feedBytes } = memory;
  switch (event.type) {
    case 'started':
    case 'stopped':
      return sources.clear();
    case 'berth':
      return move(memory, event, seq, at);
    case 'berthSeen': {
      const known = berths.get(event.berth) ?? { at };
      const { doubt, ofTrain, unit = known.holds?.unit } = event;
      const holds = known.holds && { ...known.holds, unit, ...(ofTrain && { doubt }) };
      return void berths.set(event.berth, { ...known, holds, ...(!ofTrain && { doubt }) });
    }
    case 'feedBytes':
      return void feedBytes.set(event.source, { ...feedBytes.get(event.source), ...event.bytes });
    case 'source': {
      const { source, status, reason, forgets } = event;
      sources.set(source, { status, reason });
      if (forgets) feedBytes.delete(source);
      const doubted = forgets ? (event.berths ?? [...berths.keys()].filter((id) => id.startsWith(`${source}:`))) : [];
      for (const id of doubted)
        berths.set(id, { at, ...berths.get(id), doubt: `${source} has not reported it since it was last lost` });
      return;
    }
    default:
  }
}
