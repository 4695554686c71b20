import type { Point } from '../../../lib/model/geometry';
import type { Network } from '../../../lib/model/network';
import type { KindName, ObjectDef } from '../../../lib/model/objects';
import type { Picture } from '../../../lib/railway/picture';
import { keysInOrder, must } from '../../../lib/util/collections';
import type { Shape } from '../shapes';
import { glyph } from './glyphs';
import * as listed from './list';
import type { KindSymbol } from './symbol';

const symbols: { [K in KindName]: KindSymbol<K> } = listed;

/** From the bottom layer to the top. Any kind that is not named here goes above these. */
const PAINT_ORDER = ['health', 'mastership', 'track', 'points', 'route', 'axleCounter', 'equipment', 'signal'] as const;

export const kindSymbol = (def: ObjectDef): KindSymbol<KindName> => symbols[def.kind] as KindSymbol<KindName>;

export const inPaintOrder = (defs: readonly ObjectDef[]): ObjectDef[] =>
  keysInOrder(symbols, PAINT_ORDER).flatMap((kind) => defs.filter((def) => def.kind === kind));

/** The mark of an object whose bit list lacks an indication. It is grey, since it always stands and needs no action. */
export const unknownMark = (def: ObjectDef, network: Network): Shape[] =>
  kindSymbol(def)
    .unknownPlaces?.(def, network)
    .map((at) => glyph('?', at, 'dimText')) ?? [];

/** How an object looks now. */
export function symbolOf(def: ObjectDef, picture: Picture): Shape[] {
  const view = picture.view(def.id);
  if (!view) return [];
  const own = kindSymbol(def).draw(def, view, picture);
  return view.state && 'unknown' in view.state && view.state.unknown
    ? [...own, ...unknownMark(def, picture.network)]
    : own;
}

/** Where to look for an object. A health bit is looked for at the first thing that it covers. */
export function placesOf(def: ObjectDef, network: Network): Point[] {
  if (def.kind !== 'health') return kindSymbol(def).places(def, network);
  return def.covers.flatMap((id) => placesOf(must(network.find(id), id), network)).slice(0, 1);
}

/** The objects whose symbols depend on this one's state. */
export const drawnFrom = (def: ObjectDef, network: Network): string[] => [
  def.id,
  ...(kindSymbol(def).alsoDraws?.(def, network) ?? []),
];

/** The samples that symbols give of themselves. */
export const symbolSamples = (): { meaning: string; shapes: Shape[] }[] =>
  Object.values(symbols).flatMap(({ legend = {} }) =>
    Object.entries(legend).map(([meaning, shapes]) => ({ meaning, shapes })),
  );
