import { compiled } from '../railway/compiled';
import type { Compiled } from '../railway/compiled';
import { describeEvent, eventSpec, saysOf } from '../railway/journal/describe-event';
import { subjectsOf } from '../railway/journal/events';
import type { Entry } from '../railway/journal/events';
import { InputError } from '../util/errors';
import type { LogRow } from '../wire/history';
import { userOf } from './format';
import type { JournalReader } from './reader';

/** Puts entries into words, by the site that was in force for each. Make one for each query. */
export function wordingFor(reader: JournalReader): (entry: Entry) => LogRow {
  let starts: number[] | undefined;
  const known = new Map<number, Compiled | undefined>();
  const partsAt = (seq: number): Compiled | undefined => {
    starts ??= reader.db.prepare<[], number>("SELECT seq FROM entries WHERE type = 'started'").pluck().all();
    const start = starts.findLast((each) => each <= seq) ?? 0;
    if (known.has(start)) return known.get(start);
    try {
      known.set(start, compiled(reader.siteAt(seq)));
    } catch (error) {
      // Without its site, an entry still has its bits' names.
      if (!(error instanceof InputError)) throw error;
      known.set(start, undefined);
    }
    return known.get(start);
  };

  return ({ seq, at, event }) => {
    const parts = 'bits' in event ? partsAt(seq) : undefined;
    const link = 'link' in event ? event.link : '';
    const say = (name: string, high: boolean): string => {
      const bit = parts?.wiring.named(link, name);
      const use = bit?.copyOf === undefined ? bit?.uses.find(({ reading }) => reading !== 'part') : undefined;
      const def = use && parts?.network.find(use.object);
      const says = def && bit && saysOf(def, bit, use, high);
      return `${name}=${Number(high)}${says ? ` (${def.id}: ${says})` : ''}`;
    };
    const objects =
      'bits' in event
        ? (parts?.wiring.objectsUsing(link, Object.keys(event.bits)) ?? [])
        : [...subjectsOf(event), ...(eventSpec(event).subjects?.(event) ?? [])];
    const where =
      'bits' in event
        ? `${link}/${event.station}${'side' in event ? ` side ${event.side}` : ''}: `
        : event.type === 'sides'
          ? `Link ${link}: `
          : '';
    const text = describeEvent(event, say) || 'a whole image, with nothing changed';
    const names = event.type === 'indications' && !event.recall ? Object.keys(event.bits) : [];
    const beat =
      (names.length > 0 && names.every((name) => parts?.wiring.named(link, name)?.uses[0]?.function === 'beat')) ||
      undefined;
    return {
      seq,
      at,
      kind: eventSpec(event).kind,
      user: userOf(event),
      from: 'from' in event ? event.from : undefined,
      objects,
      beat,
      text: where + text,
    };
  };
}
