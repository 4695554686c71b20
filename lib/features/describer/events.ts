import type { Event, EventSpecs } from '../../railway/journal/events';
import type { Railway } from '../../railway/railway';

export type DescriberEvent =
  /** A description goes `out` of one berth, `into` another, or both. `unit` is a moving-block system's name for its train. */
  | { type: 'berth'; how: BerthAction; out?: string; into?: string; description: string; by: string; unit?: string }
  /**
   * A berth is now known to hold what it holds, or with `doubt`, is no longer. With `ofTrain`, the doubt is about which train
   * the description belongs to, so it moves with the description. `by` is the person who confirmed it.
   */
  | { type: 'berthSeen'; berth: string; doubt?: string; unit?: string; ofTrain?: true; by?: string }
  /** With `forgets`, something may have been missed, so all that it has said is in doubt. */
  | { type: 'source'; source: string; status: 'up' | 'failed'; reason?: string; forgets?: true; berths?: string[] }
  | { type: 'feedBytes'; source: string; bytes: Record<number, number> };

declare module '../../railway/journal/events' {
  interface Events {
    describer: DescriberEvent;
  }
}

export const DESCRIBER = '(describer)';

export type BerthAction = 'step' | 'ripple' | 'return' | 'interpose' | 'replace' | 'cancel';

/** The berths that an event names. */
export const berthsOf = (event: Event): string[] =>
  event.type === 'berth' ? [event.out ?? [], event.into ?? []].flat() : event.type === 'berthSeen' ? [event.berth] : [];

function describeBerth({ how, out, into, description, by }: Extract<Event, { type: 'berth' }>): string {
  const who = by === DESCRIBER ? '' : `, by ${by}`;
  if (how === 'interpose') return `${description} interposed in berth ${into}${who}`;
  if (how === 'replace') return `Berth ${into} changed to ${description}${who}`;
  if (how === 'cancel') return `${description} cancelled from berth ${out}${who}`;
  const verb = { step: 'stepped', ripple: 'moved up', return: 'stepped back' }[how];
  return `${description} ${verb}${out === undefined || out === into ? '' : ` from berth ${out}`}${into === undefined ? ', and has left' : ` into berth ${into}`}${who}`;
}

const objectsFedBy = ({ source }: { source: string }, { network }: Railway): string[] =>
  network.allIn(source).flatMap(({ id, feed }) => (feed ? id : []));

export const describerEvents: EventSpecs<DescriberEvent> = {
  berth: { kind: 'describer', routine: true, subjects: berthsOf, words: describeBerth },
  berthSeen: {
    kind: 'describer',
    routine: true,
    subjects: berthsOf,
    words: (event) =>
      `Berth ${event.berth} is ${event.doubt ? `only last known: ${event.doubt}` : `confirmed${event.unit ? `, as train ${event.unit}` : ''}`}${event.by ? `, by ${event.by}` : ''}`,
  },
  source: {
    kind: 'link',
    logged: true,
    affects: objectsFedBy,
    words: (event) =>
      `Describer link ${event.source} ${event.status === 'up' ? 'is working' : `failed: ${event.reason}`}`,
  },
  feedBytes: {
    kind: 'indication',
    routine: true,
    affects: objectsFedBy,
    words: (event) =>
      `${event.source}: ${Object.entries(event.bytes)
        .map((pair) => pair.map((each) => Number(each).toString(16).toUpperCase().padStart(2, '0')).join('='))
        .join(' ')}`,
  },
};
