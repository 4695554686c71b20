/** The signals and routes of an area that is watched through a feed. */
import { isFixed } from '../../site/model';
import type { ObjectDef, SopBit } from '../../site/model';
import type { ObjectView } from '../../wire/states';
import type { Bits } from '../kinds/kind';
import type { DescriberMemory } from './memory';

/** Why a track, say, has no state although its area is being heard. */
export const UNREPORTED = 'the feed does not report it';

export const isUnreported = (view: ObjectView | undefined): boolean =>
  view?.integrity === 'lost' && view.lostBecause === UNREPORTED;

/** Whether a signal is off, a route set, and so on; undefined until its byte has been heard. */
export function isActive(
  { address, bit, activeLow = false }: SopBit,
  bytes: Readonly<Record<number, number>> | undefined,
): boolean | undefined {
  const byte = bytes?.[address];
  return byte === undefined ? undefined : Boolean((byte >> bit) & 1) !== activeLow;
}

export function sourceLoss(source: string, { sources }: DescriberMemory): string | undefined {
  const known = sources.get(source);
  return !known
    ? `${source} has not been heard yet`
    : known.status === 'failed'
      ? `${source} is not being heard (${known.reason})`
      : undefined;
}

export function feedLoss(def: ObjectDef, memory: DescriberMemory): string | undefined {
  const bit = def.feed?.bit;
  const own = bit
    ? isActive(bit, memory.feedBytes.get(def.interlocking)) === undefined && 'its bit has not been heard yet'
    : !(def.kind === 'signal' && isFixed(def)) && UNREPORTED;
  return sourceLoss(def.interlocking, memory) ?? (own || undefined);
}

export function feedBits({ feed, interlocking }: ObjectDef, memory: DescriberMemory): Bits {
  const active = feed?.bit && isActive(feed.bit, memory.feedBytes.get(interlocking));
  return (name) =>
    active === undefined
      ? undefined
      : name === 'clear'
        ? active
        : name === 'stop' || name === 'normal'
          ? !active
          : undefined;
}
