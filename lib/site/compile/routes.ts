import type { Network } from '../../model/network';
import type { Common, RouteClass, RouteDef, SignalDef } from '../../model/objects';
import { blockAhead, dividesLine, pathsFrom } from '../../model/paths';
import type { Path } from '../../model/paths';
import { groupBy } from '../../util/collections';
import { commonOf } from '../format/drafts';
import type { Draft, Drafts } from '../format/drafts';
import type { Problems } from '../format/problems';
import type { RouteEntry } from '../format/schema';

type Route = Omit<RouteDef, 'runs'>;
type Shape = Omit<Route, keyof Common>;

function shape(network: Network, entrance: SignalDef, exit: SignalDef, routeClass: RouteClass, path: Path): Shape {
  const tracks = network.tracksOf(path.steps);
  return {
    kind: 'route',
    entrance: entrance.id,
    exit: exit.id,
    class: routeClass,
    steps: path.steps,
    tracks,
    points: path.points,
    via: path.via.map(({ id }) => id),
    overlap: (routeClass === 'main' ? exit.overlap : (exit.shuntOverlap ?? [])).filter(
      (id) => network.findOf('track', id) && !tracks.includes(id),
    ),
  };
}

/** A listed route takes the reverse leg at the points that it names, and the normal leg at other facing points. */
function listed({ from, to, reverse, class: given }: RouteEntry, network: Network): Shape | string {
  const [entrance, exit] = [network.findOf('signal', from), network.findOf('signal', to)];
  if (!entrance || !exit) return `there is no signal ${entrance ? to : from}`;
  const unknown = reverse.find((id) => !network.findOf('points', id));
  if (unknown) return `there are no points ${unknown}`;
  if (entrance.type !== 'main' && entrance.type !== 'shunt')
    return `no route can start at ${entrance.type} signal ${from}`;
  if (entrance.type === 'shunt' && given === 'main') return `shunt signal ${from} cannot have a main route`;
  const [path] =
    pathsFrom(network, entrance, {
      endsAt: (signal) => signal === exit,
      allows: ({ points }, facing) => !facing || !points || reverse.includes(points.id) === (points.lie === 'reverse'),
    }) ?? [];
  if (path?.exit !== exit) {
    const passed = [...(path?.via ?? []), ...(path?.exit ? [path.exit] : [])].slice(0, 4).map(({ id }) => id);
    const lies = reverse.length > 0 ? `${reverse.join(', ')} reverse` : 'all facing points normal';
    return `with ${lies}, the line from ${from} does not reach ${to}${passed.length > 0 ? `; it leads to ${passed.join(', ')}` : ''}`;
  }
  const idle = reverse.find((id) => !path.points.some((each) => each.id === id && each.lie === 'reverse'));
  if (idle) return `it does not run over ${idle} reverse`;
  return shape(network, entrance, exit, given ?? (entrance.type === 'shunt' ? 'shunt' : 'main'), path);
}

/** One route to each exit: that with the fewest points reversed, and then the shortest. */
function derived(entrance: SignalDef, routeClass: RouteClass, network: Network): Route[] | undefined {
  const paths = pathsFrom(network, entrance, {
    endsAt: (signal) => dividesLine(signal) || (routeClass === 'shunt' && signal.type === 'shunt'),
    allows: ({ step }) => {
      const { oneWay, track } = network.leg(step);
      return (oneWay ?? step) === step && (routeClass === 'shunt' || !network.findOf('track', track)?.siding);
    },
  });
  if (!paths) return undefined;
  const cost = ({ points, steps }: Path): number =>
    points.filter(({ lie }) => lie === 'reverse').length * 1e7 +
    steps.reduce((sum, step) => sum + network.leg(step).lengthM, 0);
  return [...groupBy(paths, (path) => path.exit)].flatMap(([exit, choices]) => {
    const [best] = choices.sort((a, b) => cost(a) - cost(b));
    if (!exit || !best) return [];
    const id = `${entrance.id}-${exit.id}${routeClass === 'shunt' ? '(S)' : ''}`;
    const common = { id, label: id, interlocking: entrance.interlocking, indications: [], controls: [] };
    return [{ ...common, ...shape(network, entrance, exit, routeClass, best) }];
  });
}

export function buildRoutes(drafts: Drafts, network: Network, derive: boolean, problems: Problems): Route[] {
  const sound =
    drafts.drawingWhole && drafts.refused.size === 0 && network.all('points').every(({ ends }) => ends.length > 0);
  const routes = drafts.routes.flatMap((draft: Draft<RouteEntry>): Route[] => {
    const found = listed(draft.value, network);
    if (typeof found !== 'string') return [{ ...commonOf(draft), ...found }];
    const names = [draft.value.from, draft.value.to, ...draft.value.reverse];
    const ownFault = found.startsWith('there ') && drafts.drawingWhole && !names.some((id) => drafts.refused.has(id));
    if (sound || ownFault) problems.error(draft.where, found);
    return [];
  });

  const hasListed = new Set(drafts.routes.map(({ value }) => value.from));
  for (const { id, where } of drafts.signals) {
    const signal = network.findOf('signal', id);
    if (signal?.type === 'automatic' && sound && !blockAhead(network, signal)) {
      problems.error(where, 'an automatic signal cannot protect points; make it a main signal');
    }
    if (!derive || hasListed.has(id) || (signal?.type !== 'main' && signal?.type !== 'shunt')) continue;
    const classes: RouteClass[] = signal.type === 'shunt' ? ['shunt'] : signal.shunt ? ['main', 'shunt'] : ['main'];
    const found = classes.map((routeClass) => derived(signal, routeClass, network));
    routes.push(...found.flatMap((each) => each ?? []));
    if (found.includes(undefined)) problems.error(where, 'too many paths lead from it; list its routes');
    else if (sound && found.flat().length === 0) {
      problems.warning(where, 'no route leads from it; its line needs a signal, buffer or boundary to end at');
    }
  }
  return routes;
}
