import { asItIs, mapOf } from '../../railway/journal/encoding';
import type { StoredFields } from '../../railway/journal/encoding';
import type { Entry } from '../../railway/journal/events';
import { keyOf } from '../../railway/journal/memory';

const TREND_LENGTH = 60;

export interface TrendMemory {
  /** The latest times of throws, by `points/lie`, and of flickers, by track. */
  throws: Map<string, number[]>;
  flickers: Map<string, number[]>;
}

declare module '../../railway/journal/memory' {
  interface Memory extends TrendMemory {}
}

export const storedTrendMemory: StoredFields<TrendMemory> = {
  throws: ['throws', mapOf(asItIs())],
  flickers: ['flickers', mapOf(asItIs())],
};

const keep = (lists: Map<string, number[]>, key: string, value: number): void =>
  void lists.set(key, [...(lists.get(key) ?? []), value].slice(-TREND_LENGTH));

export function rememberTrends({ throws, flickers }: TrendMemory, { at, event }: Entry): void {
  if (event.type === 'throw') keep(throws, keyOf(event.object, event.lie), event.ms);
  if (event.type === 'flicker') keep(flickers, event.object, at);
}
