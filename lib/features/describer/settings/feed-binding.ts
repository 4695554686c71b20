/** Ties what is drawn in a feed's area to the bits of its SOP table. */
import type { BerthDef, FeedAreaDef, SopBit } from '../../../model/describer';
import type { Network } from '../../../model/network';
import { isFixed } from '../../../model/objects';
import type { ObjectDef, RouteDef } from '../../../model/objects';
import type { Problems, Where } from '../../../site/format/problems';
import { groupBy } from '../../../util/collections';
import { berthAt, hasBerth } from './derive';

type Warn = (def: ObjectDef, message: string) => void;

const nameOf = (id: string, network: Network): string => network.find(id)?.stem ?? id;

/** SOP tables start a track's name with T and the name of points with P. A layout may have that letter or not. */
function namedBits(def: ObjectDef, bits: readonly SopBit[], letter = ''): SopBit[] {
  const name = def.stem ?? def.id;
  const exact = bits.filter((bit) => bit.name === name);
  return exact.length > 0 ? exact : bits.filter((bit) => bit.name === letter + name || letter + bit.name === name);
}

/** The routes between a bit's berths that it may be about. */
function routesFor({ route }: SopBit, between: readonly RouteDef[]): RouteDef[] {
  const named = between.filter(({ id }) => id === route?.id);
  if (named.length > 0) return named;
  const ofClass = groupBy(between, (def) => def.class);
  const [main, shunt] = [ofClass.get('main'), ofClass.get('shunt')];
  if (route?.class === undefined) return main ?? shunt ?? [];
  return (['M', 'W'].includes(route.class) ? main : ['S', 'C'].includes(route.class) ? shunt : undefined) ?? [];
}

function bindRoutes(routes: readonly RouteDef[], bits: readonly SopBit[], network: Network, warn: Warn): void {
  const byEnds = groupBy(routes, ({ entrance, exit }) => `${nameOf(entrance, network)} ${nameOf(exit, network)}`);
  for (const bit of bits) {
    const between = byEnds.get(`${bit.route?.from} ${bit.route?.to}`) ?? [];
    const own = routesFor(bit, between);
    if (between[0] && own.length === 0)
      warn(
        between[0],
        `the SOP table also has ${bit.name}, which is not drawn, so it is shown only in the area's table`,
      );
    for (const def of own) {
      def.feed?.bits?.push(own.length > 1 ? { ...bit, shared: true } : bit);
      if (own.length > 1 && def.feed?.bits?.length === 1)
        warn(def, `the SOP table does not say which path ${bit.name} is. Give each of its bits its route's name`);
    }
  }
}

function bindArea({ id: area, bits }: FeedAreaDef, network: Network, warn: Warn): BerthDef[] {
  const objects = network.layout.objects.filter(({ interlocking }) => interlocking === area);
  const byType = groupBy(bits, ({ type }) => type);
  const ofType = (type: string): SopBit[] => byType.get(type) ?? [];
  for (const def of objects) {
    const signal = def.kind === 'signal' && !isFixed(def);
    const [type, letter] =
      def.kind === 'track' ? ['TRK', 'T'] : def.kind === 'points' ? ['PTS', 'P'] : [signal ? 'SIG' : ''];
    const own = namedBits(def, ofType(type), letter);
    def.feed = { bits: own };
    // Most areas have no tracks or points at all, which is not worth a warning for each.
    if (own.length === 0 && (signal ? bits : ofType(type)).length > 0)
      warn(
        def,
        `the SOP table has no ${def.kind} ${def.stem ?? def.id}, so its ${signal ? 'aspect' : 'state'} will be unknown`,
      );
  }
  bindRoutes(
    objects.filter((def) => def.kind === 'route'),
    ofType('RTE'),
    network,
    warn,
  );
  for (const { feed } of objects) if (feed) feed.bit = feed.bits?.[0];
  return objects.flatMap((def) => {
    const name = def.stem ?? def.id;
    if (def.kind !== 'signal' || !hasBerth(def) || name.length !== 4) return [];
    return { ...berthAt(def, network), id: `${area}:${name}`, track: undefined, section: [], source: area };
  });
}

/** Returns the berths of the signals that are drawn. */
export const bindFeeds = (
  areas: readonly FeedAreaDef[],
  network: Network,
  whereOf: (def: ObjectDef) => Where,
  problems: Problems,
): BerthDef[] =>
  areas.flatMap((area) => bindArea(area, network, (def, message) => problems.warning(whereOf(def), message)));
