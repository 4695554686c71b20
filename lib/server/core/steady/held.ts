import type { BitLevels } from '../../../field/link';
import type { BitDef } from '../../../model/links';
import type { KindName, ObjectDef } from '../../../model/objects';
import { functionsOf, kindOf } from '../../../railway/catalogue';
import { keyOf } from '../../../railway/journal/memory';
import { overlapBerthsOf } from '../../../railway/kinds/points/key';
import { stateOf } from '../../../railway/picture';
import type { Railway } from '../../../railway/railway';
import { functionsIn } from '../../../railway/steady/steady-control';
import type { Hold, HoldContext } from '../../../railway/steady/steady-control';
import type { Wiring } from '../../../railway/wiring';
import { addressingOf } from '../../../site/bits/addressing';
import { must, unique } from '../../../util/collections';

/** One steady control of one object. */
export interface Held {
  def: ObjectDef;
  name: string;
}

export const holdOf = ({ def, name }: Held): Hold<KindName> => must(kindOf(def).holds[name], name);
export const keyOfHeld = ({ def, name }: Held): string => keyOf(def.id, name);

/** The steady controls that an object's bit list gives it. */
export function heldBy(def: ObjectDef): Held[] {
  const steady = (each: string): boolean =>
    def.controls.includes(each) && functionsOf(def, 'control')[each]?.drive === 'steady';
  return Object.entries(kindOf(def).holds).flatMap(([name, hold]) =>
    functionsIn(hold).every(steady) ? { def, name } : [],
  );
}

export const bitsOfHeld = (wiring: Wiring, held: Held): BitDef[] =>
  functionsIn(holdOf(held)).flatMap((name) => wiring.controlBits(held.def.id, name));

/** The wire levels of a steady control in one position, with one of its bits to say where they go. */
export function levelsOf(wiring: Wiring, held: Held, position: string): { bit: BitDef; levels: BitLevels } {
  const high = must(holdOf(held).positions[position], position);
  const bits = functionsIn(holdOf(held)).flatMap((name) =>
    wiring.controlBits(held.def.id, name).map((bit) => ({ bit, on: high.includes(name) })),
  );
  return { bit: must(bits[0], 'bit').bit, levels: new Map(bits.map(({ bit, on }) => [bit.bit, on !== bit.invert])) };
}

/** Names the bytes or registers that hold these bits, each of which can only be written whole. */
export function wordsOf({ site }: Railway, bits: readonly Pick<BitDef, 'link' | 'station' | 'bit'>[]): string[] {
  const link = site.links.find(({ id }) => id === bits[0]?.link);
  const packing = link && addressingOf(link).packing;
  return unique(bits.map((bit) => `${keyOf(bit.link, bit.station)}/${packing?.wordOf(bit.bit)}`));
}

/** The objects from whose indications its position is worked out. */
export function witnessesOf({ network }: Railway, { def, name }: Held): string[] {
  if (def.kind !== 'points' || name !== 'key') return [def.id];
  const tracks = [...def.ends.map(({ track }) => track), ...overlapBerthsOf(def, network)];
  return unique([def.id, ...tracks, ...network.routesOver(def.id).map(({ id }) => id)]);
}

export const contextOf = (railway: Railway, held: Held): HoldContext<KindName> => ({
  def: held.def,
  // The last levels of a station that has failed prove nothing.
  bit: railway.silence(held.def.id) ? () => undefined : railway.bitsOf(held.def.id),
  state: stateOf(railway, held.def.kind, held.def.id),
  picture: railway,
  wanted: railway.memory.holds.get(keyOfHeld(held))?.wanted,
});
