import type { Direction, KindName, ObjectDef } from '../../model/site';
import { axleCounter } from './axle-counter';
import { equipment } from './equipment';
import { health } from './health';
import type { Functions, Kind } from './kind';
import { mastership } from './mastership';
import { points } from './points';
import { route } from './route';
import { signal } from './signal';
import { track } from './track';

/** In the order in which states are worked out: a kind may read the states of those before it. */
export const kinds: { [K in KindName]: Kind<K> } = {
  health,
  route,
  track,
  axleCounter,
  points,
  signal,
  equipment,
  mastership,
};

export const kindOf = (def: { kind: KindName }): Kind<KindName> => kinds[def.kind] as unknown as Kind<KindName>;

export const functionsOf = (def: ObjectDef, direction: Direction): Functions =>
  direction === 'indication' ? kindOf(def).indications(def) : kindOf(def).controls(def);
