import type { Picture } from '../../../lib/railway/picture';
import type { DefOf, KindName, ObjectDef } from '../../../lib/model/site';
import { reversed } from '../../../lib/model/network';
import type { Network } from '../../../lib/model/network';
import type { ObjectView, ViewOf } from '../../../lib/wire/states';
import type { Shape } from '../shapes';
import { axleCounterSymbol } from './axle-counter';
import { equipmentSymbol } from './equipment';
import { pointsSymbol } from './points';
import { routeSymbol } from './route';
import { signalSymbol } from './signal';
import { trackSymbol } from './track';
import { unknownMark } from './unknown';

/** From the bottom layer to the top. */
const symbols: { [K in KindName]: (def: DefOf<K>, view: ViewOf<K>, picture: Picture) => Shape[] } = {
  health: () => [],
  mastership: () => [],
  track: trackSymbol,
  points: pointsSymbol,
  route: routeSymbol,
  axleCounter: axleCounterSymbol,
  equipment: equipmentSymbol,
  signal: signalSymbol,
};

export const inPaintOrder = (defs: readonly ObjectDef[]): ObjectDef[] =>
  Object.keys(symbols).flatMap((kind) => defs.filter((def) => def.kind === kind));

/** How an object looks now. */
export function symbolOf(def: ObjectDef, picture: Picture): Shape[] {
  const view = picture.view(def.id);
  if (!view) return [];
  const own = (symbols[def.kind] as (def: ObjectDef, view: ObjectView, picture: Picture) => Shape[])(
    def,
    view,
    picture,
  );
  return view.state && 'unknown' in view.state && view.state.unknown
    ? [...own, ...unknownMark(def, picture.network)]
    : own;
}

/** The objects whose symbols depend on this one's state. */
export function drawnFrom(def: ObjectDef, network: Network): string[] {
  if (def.kind === 'points') return [def.id, ...def.ends.map(({ track }) => track)];
  if (def.kind !== 'track') return [def.id];
  const leaving = def.legs.flatMap((leg) => [...network.onward(leg * 2), ...network.onward(leg * 2 + 1)]);
  return [def.id, ...leaving.flatMap(({ step }) => network.signalAtEnd(reversed(step))?.id ?? [])];
}
