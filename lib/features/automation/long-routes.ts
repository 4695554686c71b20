/** Long routes: runs of routes, each starting where the last one leads. */
import { conflictsOf } from '../../model/conflicts';
import type { Network } from '../../model/network';
import type { RouteDef } from '../../model/objects';
import { blockAhead } from '../../model/paths';
import { commandNamed, refusalOf } from '../../railway/commands';
import { stateOf } from '../../railway/picture';
import type { Picture } from '../../railway/picture';
import { append, must } from '../../util/collections';
import type { User } from '../../wire/roles';

export type Chain = readonly RouteDef[];

const MAX_ROUTES = 12;
/** Paths multiply at every junction, so beyond two routes only this many are kept for each exit. */
const MAX_CHOICES = 8;

/** The routes that can follow one, which may start beyond some automatic signals. */
export function routesAfter({ exit }: RouteDef, network: Network): readonly RouteDef[] {
  const passed = new Set<string>();
  let signal = network.findOf('signal', exit);
  while (signal?.type === 'automatic' && !passed.has(signal.id)) {
    passed.add(signal.id);
    signal = blockAhead(network, signal)?.exit;
  }
  return signal ? network.routesFrom(signal.id) : [];
}

const cost = (chain: Chain): number =>
  chain.filter((route) => route.class === 'shunt').length * 1000 +
  chain.flatMap(({ points }) => points).filter(({ lie }) => lie === 'reverse').length;

/** By exit, the chains of two routes or more from a signal. Those with fewest shunt routes and reversed points are first. */
export function chainsFrom(entrance: string, network: Network): Map<string, Chain[]> {
  const found = new Map<string, Chain[]>();
  let chains: Chain[] = network.routesFrom(entrance).map((route) => [route]);
  for (let length = 2; length <= MAX_ROUTES; length++) {
    const longer = chains.flatMap((chain) =>
      routesAfter(must(chain.at(-1), 'route'), network).flatMap((next) => {
        const sound =
          length === 2 || (chain.every((route) => route.class === next.class) && !clashIn([...chain, next], network));
        return sound && !chain.includes(next) ? [[...chain, next]] : [];
      }),
    );
    chains = longer
      .sort((a, b) => cost(a) - cost(b))
      .filter((chain) => {
        const { exit } = must(chain.at(-1), 'route');
        const room = length === 2 || (found.get(exit)?.length ?? 0) < MAX_CHOICES;
        if (room) append(found, exit, chain);
        return room;
      });
  }
  for (const each of found.values()) each.sort((a, b) => cost(a) - cost(b));
  return found;
}

/** The chains whose routes end at each of some signals in turn. The first signal is the entrance. */
export function chainsThrough([entrance = '', ...exits]: readonly string[], network: Network): Chain[] {
  const last = exits.at(-1) ?? '';
  const exact = exits.reduce<Chain[]>(
    (chains, exit) =>
      chains.flatMap((chain) => {
        const before = chain.at(-1);
        const next = before ? routesAfter(before, network) : network.routesFrom(entrance);
        return next.filter((route) => route.exit === exit).map((route) => [...chain, route]);
      }),
    [[]],
  );
  if (exits.length > 1 && exact.length > 0) return exact.sort((a, b) => cost(a) - cost(b));
  const passes = (chain: Chain): boolean =>
    exits.every((id) => chain.some((route) => route.exit === id || route.entrance === id));
  return (chainsFrom(entrance, network).get(last) ?? []).filter(passes);
}

function clashIn(chain: Chain, network: Network): string | undefined {
  for (const [index, route] of chain.entries()) {
    const conflicts = index > 0 ? conflictsOf(route, network) : [];
    const other = chain.slice(0, index).find((each) => each === route || conflicts.includes(each));
    if (other) return `Routes ${other.id} and ${route.id} cannot be set together`;
  }
  return undefined;
}

export const stillToSet = (chain: Chain, picture: Picture): RouteDef[] =>
  chain.filter(({ id }) => !stateOf(picture, 'route', id)?.set);

/** Why a long route cannot be set now. Every part is checked as if it were asked for alone. */
export function chainRefusal(chain: Chain, picture: Picture, user: User): string | undefined {
  const { network } = picture;
  const set = must(commandNamed('route.set'), 'route.set');
  for (const [index, route] of chain.entries()) {
    const before = chain[index - 1];
    if (before && !routesAfter(before, network).includes(route))
      return `Route ${route.id} does not follow ${before.id}`;
  }
  const wanted = stillToSet(chain, picture);
  if (wanted.length === 0) return 'All of its routes are already set';
  for (const route of wanted) {
    const refusal = refusalOf(set, route, picture, { user });
    if (refusal) return `Route ${route.id}: ${refusal}`;
  }
  return clashIn(chain, network);
}
