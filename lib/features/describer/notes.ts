/** Real describers use some berths for things other than trains. Nothing in the feed says which, so this is a guess that a site can correct. */
import type { FeedAreaDef } from '../../model/describer';
import type { BerthMemory } from './memory';
import type { BerthNote } from './wire';

const HEADCODE = /^\d[A-Z]\d\d$/;
const TIME = /^([01]\d|2[0-3])[0-5]\d$/;
const LAST_SENT = /^LS|LS$/;
const LINK_STATUS = /^(TR|SMT)/;
/** Such as `-LB-` or `BLOK`. A train's description has a digit, or stars where it is not known. */
const WORDS = /^[^\d*?]+$/;

const fits = (berth: string, patterns: readonly string[] = []): boolean =>
  patterns.some((pattern) => [...pattern].every((letter, at) => letter === '?' || letter === berth[at]));

/** Whether a step between two berths of a feed shows that trains run through the first. One last-sent berth may feed another. */
export const provesRunning = (out: string, into: string): boolean => out !== into && !LAST_SENT.test(into.slice(-4));

export class Notes {
  /** The berths that are known to be at signals. */
  private readonly signalled: ReadonlySet<string>;

  constructor(
    private readonly area: Partial<Pick<FeedAreaDef, 'bits' | 'trains' | 'notes'>>,
    drawn: readonly string[] = [],
  ) {
    const named = (area.bits ?? []).flatMap(({ type, name, route }) =>
      route ? [route.from, route.to] : type === 'SIG' ? name : [],
    );
    this.signalled = new Set([...named, ...drawn]);
  }

  /** What a berth holds, if that is not a train. */
  of(berth: string, { holds, runThrough }: Pick<BerthMemory, 'holds' | 'runThrough'>): BerthNote | undefined {
    const { trains, notes } = this.area;
    // A berth's own name outranks a pattern.
    if (!holds || (fits(berth, trains) && !notes?.includes(berth))) return undefined;
    const { description, stepped } = holds;
    const guess = (): BerthNote | undefined => {
      if (berth === 'CLCK') return 'clock';
      if (berth === 'DATE') return 'date';
      if (!runThrough && !this.signalled.has(berth)) {
        if (LAST_SENT.test(berth)) return 'last sent';
        if (LINK_STATUS.test(berth) && !stepped && !HEADCODE.test(description)) return 'link status';
        if (!stepped && TIME.test(description)) return 'clock';
      }
      return !stepped && WORDS.test(description) ? 'text' : undefined;
    };
    return guess() ?? (fits(berth, notes) ? 'text' : undefined);
  }
}
