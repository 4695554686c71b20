/** The objects of an area that is watched through a feed. */
import type { SopBit } from '../../model/describer';
import { isFixed } from '../../model/objects';
import type { ObjectDef } from '../../model/objects';
import type { Bits } from '../../railway/kinds/kind';
import { UNREPORTED } from '../../railway/views';
import type { DescriberMemory } from './memory';

type Bytes = Readonly<Record<number, number>> | undefined;

/** Whether a signal is off, a route set, and so on; undefined until its byte has been heard. */
export function isActive({ address, bit, activeLow = false, unread }: SopBit, bytes: Bytes): boolean | undefined {
  const byte = bytes?.[address];
  return byte === undefined || unread ? undefined : Boolean((byte >> bit) & 1) !== activeLow;
}

/** For the several bits of one thing, such as a route with several paths, or a signal with a shunt aspect. */
export function isAnyActive(bits: readonly SopBit[], bytes: Bytes): boolean | undefined {
  const levels = bits
    .map((bit) => isActive(bit, bytes))
    .map((active, at) => (active && bits[at]?.shared ? undefined : active));
  return levels.includes(true) || (levels.length === 0 || levels.includes(undefined) ? undefined : false);
}

/** Points with several ends are detected only when all are. Where only one lie has a bit, the other is never known. */
export function lieOf(bits: readonly SopBit[], bytes: Bytes): { normal: boolean; reverse: boolean } | undefined {
  if (bits.some((bit) => isActive(bit, bytes) === undefined)) return undefined;
  const [normal, reverse] = ['normal', 'reverse'].map((lie) => {
    const own = bits.filter((bit) => bit.lie === lie);
    return own.length === 0 ? undefined : own.every((bit) => isActive(bit, bytes));
  });
  const known = normal || reverse || (normal !== undefined && reverse !== undefined);
  return known ? { normal: normal === true, reverse: reverse === true } : undefined;
}

export function sourceLoss(source: string, { sources }: DescriberMemory): string | undefined {
  const known = sources.get(source);
  return !known
    ? `${source} has not been heard yet`
    : known.status === 'failed'
      ? `${source} is not being heard (${known.reason})`
      : undefined;
}

/** An object's indications by function, or undefined unless its bits settle its state. */
function levelsOf({ kind, feed }: ObjectDef, bytes: Bytes): Record<string, boolean> | undefined {
  if (kind === 'points') return lieOf(feed?.bits ?? [], bytes);
  const active = isAnyActive(feed?.bits ?? [], bytes);
  if (active === undefined) return undefined;
  return kind === 'signal' ? { clear: active, stop: !active } : { [kind === 'track' ? 'clear' : 'normal']: !active };
}

function ownLoss(def: ObjectDef, bytes: Bytes): string | undefined {
  const bits = def.feed?.bits ?? [];
  if ((def.kind === 'signal' && isFixed(def)) || levelsOf(def, bytes)) return undefined;
  if (bits.length === 0) return UNREPORTED;
  if (bits.some(({ unread }) => unread)) return 'its entry in the SOP table is not understood';
  if (bits.some((bit) => isActive(bit, bytes) === undefined)) return 'its bit has not been heard yet';
  return def.kind === 'points'
    ? `they are not detected ${bits[0]?.lie}, and the feed reports no other lie`
    : 'one of the paths between its signals is set, and the SOP table does not say which';
}

export const feedLoss = (def: ObjectDef, memory: DescriberMemory): string | undefined =>
  sourceLoss(def.interlocking, memory) ?? ownLoss(def, memory.feedBytes.get(def.interlocking));

export function feedBits(def: ObjectDef, memory: DescriberMemory): Bits {
  const levels = levelsOf(def, memory.feedBytes.get(def.interlocking));
  return (name) => levels?.[name];
}
