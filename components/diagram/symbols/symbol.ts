import type { Point } from '../../../lib/model/geometry';
import type { Network } from '../../../lib/model/network';
import type { DefOf, KindName } from '../../../lib/model/objects';
import type { Picture } from '../../../lib/railway/picture';
import type { ViewOf } from '../../../lib/railway/views';
import type { Shape } from '../shapes';

/** How one kind of object is drawn and picked. */
export interface KindSymbol<K extends KindName> {
  draw(def: DefOf<K>, view: ViewOf<K>, picture: Picture): Shape[];
  /** The places that stand for it: where to look for it, and where to click. */
  places(def: DefOf<K>, network: Network): Point[];
  /** What a click must be near, if that is not its places. `handicap` is added to the distance. */
  targets?(def: DefOf<K>, network: Network): { line: Point[]; handicap?: number }[];
  /** The lines along which it is drawn, if it can be far from its targets and its places. */
  covers?(def: DefOf<K>, network: Network): Point[][];
  /** Where it is marked if its bit list lacks an indication, clear of its own marks. */
  unknownPlaces?(def: DefOf<K>, network: Network): Point[];
  /** Its samples in the legend, by meaning, each drawn about 36,0. The track's own kinds are in `legend.ts`. */
  legend?: Record<string, Shape[]>;
  /** The other objects whose symbols depend on its state. */
  alsoDraws?(def: DefOf<K>, network: Network): string[];
}
