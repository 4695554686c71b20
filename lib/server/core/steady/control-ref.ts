import type { BitLevels } from '../../../field/link';
import type { BitDef } from '../../../model/links';
import type { KindName, ObjectDef } from '../../../model/objects';
import { functionsOf, kindOf } from '../../../railway/catalogue';
import { keyOf } from '../../../railway/journal/memory';
import { overlapBerthsOf } from '../../../railway/kinds/points/key';
import { stateOf } from '../../../railway/picture';
import type { Railway } from '../../../railway/railway';
import { functionsIn } from '../../../railway/steady/steady-control';
import type { SteadyControlSpec, SteadyContext } from '../../../railway/steady/steady-control';
import type { Wiring } from '../../../railway/wiring';
import { addressingOf } from '../../../site/bits/addressing';
import { must, unique } from '../../../util/collections';

/** One steady control of one object. */
export interface ControlRef {
  def: ObjectDef;
  name: string;
}

export const specOf = ({ def, name }: ControlRef): SteadyControlSpec<KindName> =>
  must(kindOf(def).steadyControls[name], name);
export const keyOfControl = ({ def, name }: ControlRef): string => keyOf(def.id, name);

/** The steady controls that an object's bit list gives it. */
export function steadyControlsOf(def: ObjectDef): ControlRef[] {
  if (def.controls.length === 0) return [];
  const steady = (each: string): boolean =>
    def.controls.includes(each) && functionsOf(def, 'control')[each]?.drive === 'steady';
  return Object.entries(kindOf(def).steadyControls).flatMap(([name, spec]) =>
    functionsIn(spec).every(steady) ? { def, name } : [],
  );
}

export const bitsOfControl = (wiring: Wiring, ref: ControlRef): BitDef[] =>
  functionsIn(specOf(ref)).flatMap((name) => wiring.controlBits(ref.def.id, name));

/** The wire levels of a steady control in one position, with one of its bits to say where they go. */
export function levelsOf(wiring: Wiring, ref: ControlRef, position: string): { bit: BitDef; levels: BitLevels } {
  const high = must(specOf(ref).positions[position], position);
  const bits = functionsIn(specOf(ref)).flatMap((name) =>
    wiring.controlBits(ref.def.id, name).map((bit) => ({ bit, on: high.includes(name) })),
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
export function witnessesOf({ network }: Railway, { def, name }: ControlRef): string[] {
  if (def.kind !== 'points' || name !== 'key') return [def.id];
  const tracks = [...def.ends.map(({ track }) => track), ...overlapBerthsOf(def, network)];
  return unique([def.id, ...tracks, ...network.routesOver(def.id).map(({ id }) => id)]);
}

export const contextOf = (railway: Railway, ref: ControlRef): SteadyContext<KindName> => ({
  def: ref.def,
  // The last levels of a station that has failed prove nothing.
  bit: railway.silence(ref.def.id) ? () => undefined : railway.bitsOf(ref.def.id),
  state: stateOf(railway, ref.def.kind, ref.def.id),
  picture: railway,
  wanted: railway.memory.steadyControls.get(keyOfControl(ref))?.wanted,
});
