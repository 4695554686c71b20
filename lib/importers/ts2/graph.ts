/** How TS2 items join, and where. */
import { distance } from '../../model/geometry';
import type { Point } from '../../model/geometry';
import { must } from '../../util/collections';
import { describeItem, refuseAll } from './source';
import type { Item, Source } from './source';

export type Side = 'previous' | 'next' | 'reverse';

export interface End {
  item: Item;
  side: Side;
}

const SIGNAL_LENGTH = 10;
/** Joined ends further apart than this mean that the link is wrong, not merely untidy. */
const MAX_GAP = 5;

export const isLine = ({ __type__: type }: Item): boolean => type === 'LineItem' || type === 'InvisibleLinkItem';
export const isPoints = (item: Item): boolean => item.__type__ === 'PointsItem';
export const isSignal = (item: Item): boolean => item.__type__ === 'SignalItem';
export const isTrack = (item: Item): boolean => isLine(item) || isPoints(item) || isSignal(item);
export const endKey = ({ item, side }: End): string => `${item.id} ${side}`;

export function sidesOf(item: Item): Side[] {
  if (isPoints(item)) return ['previous', 'next', 'reverse'];
  return isTrack(item) ? ['previous', 'next'] : item.__type__ === 'EndItem' ? ['previous'] : [];
}

/** A line's `xf` is a place, but for points it is an offset, and a signal's `xn` is no part of its track at all. */
export function placeOf({ item, side }: End): Point {
  const { x, y, xf = NaN, yf = NaN, xn = NaN, yn = NaN, xr = NaN, yr = NaN } = item;
  if (isPoints(item)) {
    const [dx, dy] = side === 'previous' ? [xf, yf] : side === 'next' ? [xn, yn] : [xr, yr];
    return { x: x + dx, y: y + dy };
  }
  if (side === 'previous') return { x, y };
  return isSignal(item)
    ? { x: x + (item.reverse || item.reversed ? -SIGNAL_LENGTH : SIGNAL_LENGTH), y }
    : { x: xf, y: yf };
}

export class Graph {
  private readonly joins = new Map<string, End>();

  /** Refuses a layout with any broken link, naming every item at fault. */
  constructor({ items }: Source) {
    const faults: string[] = [];
    for (const item of items.values()) {
      const report = (fault: string): number => faults.push(`${describeItem(item)}: ${fault}`);
      for (const side of sidesOf(item)) {
        const fault = this.join({ item, side }, items);
        if (fault) report(fault);
      }
      for (const tie of ['conflictTiId', 'pairedTiId'] as const) {
        if (item[tie] !== undefined && !items.has(item[tie]))
          report(`its ${tie} is ${item[tie]}, which does not exist`);
      }
    }
    refuseAll(faults);
  }

  /** The end of the track item that is joined to this one. */
  across(end: End): End | undefined {
    const other = this.joins.get(endKey(end));
    return other && isTrack(other.item) ? other : undefined;
  }

  neighbours(item: Item): Item[] {
    return sidesOf(item).flatMap((side) => this.across({ item, side })?.item ?? []);
  }

  private join(end: End, items: Source['items']): string | undefined {
    const { item, side } = end;
    const place = placeOf(end);
    if (Number.isNaN(place.x + place.y)) return `its ${side} end has no coordinates`;
    const id = item[`${side}TiId`];
    if (id === undefined) return isPoints(item) ? `its ${side} link is missing` : undefined;
    const other = items.get(id);
    if (!other || other === item)
      return `its ${side} link is to ${id}, which ${other ? 'is itself' : 'does not exist'}`;
    // Two items can be joined at both ends, so the nearer end is the one meant.
    const gap = (each: Side): number => distance(place, placeOf({ item: other, side: each }));
    const [back] = sidesOf(other)
      .filter((each) => other[`${each}TiId`] === item.id)
      .sort((a, b) => gap(a) - gap(b));
    if (!back) return `its ${side} link is to ${describeItem(other)}, which does not link back`;
    const invisible = [item, other].some(({ __type__: type }) => type === 'InvisibleLinkItem' || type === 'EndItem');
    if (gap(back) > MAX_GAP && !invisible)
      return `its ${side} link is to ${describeItem(other)}, but their ends do not meet`;
    this.joins.set(endKey(end), { item: other, side: must(back, 'side') });
    return undefined;
  }
}
