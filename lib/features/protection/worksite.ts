/** What must be blocked so that no train can be signalled into some sections. */
import { isWrongWay } from '../../model/directions';
import { reversed } from '../../model/network';
import type { Network } from '../../model/network';
import type { Lie, RouteDef, SignalDef, Step } from '../../model/objects';
import { only } from '../../railway/kinds/kind';
import { isOff } from '../../railway/kinds/signal';
import { stateOf } from '../../railway/picture';
import type { Picture } from '../../railway/picture';
import { unique } from '../../util/collections';
import { blockCaveat } from './commands';

export interface Protection {
  tracks: string[];
  signals: string[];
  routes: string[];
  points: string[];
  /** The lies in which points outside it lead towards it, for those that could also lead away. */
  towards: { id: string; lie: Lie }[];
  /** The tracks at the edge of the diagram from which a train can reach it without passing a controlled signal. */
  open: string[];
}

export const objectsOf = ({ tracks, signals, points, routes }: Protection): string[] => [
  ...tracks,
  ...signals,
  ...points,
  ...routes,
];

const isControlled = ({ type }: SignalDef): boolean => type === 'main' || type === 'shunt';

/** Searches outwards along every way by which trains are signalled in, as far as a signal that can be held at stop. */
export function protectionOf(chosen: readonly string[], network: Network): Protection {
  const tracks = unique(chosen);
  const fouling = new Set([...tracks, ...network.crossedBy(tracks)]);
  const signals = new Set<SignalDef>();
  const lies = new Map<string, Set<Lie>>();
  const open = new Set<string>();
  const inside = [...fouling].flatMap((id) => network.get('track', id).legs.flatMap((leg) => [leg * 2, leg * 2 + 1]));
  // Each of these is a step of a train that is in the worksite, or will reach it.
  const inbound = new Set<Step>(inside.filter((step) => !isWrongWay(step, network)));
  for (const step of inbound) {
    const ways = network.onward(reversed(step));
    if (ways.length === 0 && network.signalAtEnd(reversed(step))?.type !== 'buffer') open.add(network.leg(step).track);
    for (const { step: outward, points } of ways) {
      if (isWrongWay(reversed(outward), network)) continue;
      const signal = network.signalAtEnd(reversed(outward));
      if (points) lies.set(points.id, (lies.get(points.id) ?? new Set<Lie>()).add(points.lie));
      if (signal && (isControlled(signal) || signal.type === 'automatic')) signals.add(signal);
      if (!signal || !isControlled(signal)) inbound.add(reversed(outward));
    }
  }
  // A signal at the very end of a line has no step before it.
  for (const signal of network.all('signal'))
    if (isControlled(signal) && signal.approach === undefined && inbound.has(signal.ahead ?? -1)) {
      signals.add(signal);
      open.delete(network.leg(signal.ahead ?? 0).track);
    }
  const leadsIn = ({ tracks: own, exit }: RouteDef): boolean => {
    const end = network.get('signal', exit);
    return own.some((id) => fouling.has(id)) || (end.type === 'automatic' && signals.has(end));
  };
  const routes = network.all('route').filter(leadsIn);
  const within = [...fouling].flatMap((id) => network.get('track', id).points);
  return {
    tracks,
    // A main route reads over shunt signals, so its entrance may lie beyond the first signal out.
    signals: unique([...[...signals].map(({ id }) => id), ...routes.map(({ entrance }) => entrance)]),
    routes: routes.map(({ id }) => id),
    points: unique([...within, ...lies.keys()]),
    towards: [...lies].flatMap(([id, [lie, other]]) => (lie && !other && !within.includes(id) ? { id, lie } : [])),
    open: [...open],
  };
}

/** What blocking would not put right, and the signaller must deal with before giving the line up. */
export function warningsOf({ tracks, signals, routes, towards, open }: Protection, picture: Picture): string[] {
  const { network } = picture;
  const isSet = (id: string): boolean =>
    stateOf(picture, 'route', id)?.set === true || picture.view(id)?.pending.includes('route.set') === true;
  const approaches = unique(routes.flatMap((id) => network.get('route', id).tracks)).filter(
    (id) => !tracks.includes(id),
  );
  const automatic = signals.flatMap((id) => {
    const def = network.get('signal', id);
    return def.type === 'automatic' && !def.repeater ? def : [];
  });
  const berths = automatic.flatMap(({ approach, ahead }) =>
    [approach ?? [], ahead ?? []].flat().map((step) => network.leg(step).track),
  );
  const facing = towards.flatMap(({ id, lie }) => (stateOf(picture, 'points', id)?.lie === lie ? id : []));
  const lost = [...tracks, ...signals, ...routes].filter((id) => picture.view(id)?.integrity !== 'ok');
  return unique(
    only(
      ...tracks.map((id) => stateOf(picture, 'track', id)?.occupied && `Track ${id} is occupied`),
      ...routes.filter(isSet).map((id) => {
        const { approach } = network.get('signal', network.get('route', id).entrance);
        const train = approach !== undefined && stateOf(picture, 'track', network.leg(approach).track)?.occupied;
        return `Route ${id} is set${train ? ' with a train at its signal' : ''}, and blocking does not cancel it`;
      }),
      ...tracks.map((id) => {
        const { locking, route } = stateOf(picture, 'track', id) ?? {};
        if (locking === 'overlap' && !routes.includes(route ?? ''))
          return `Track ${id} is in the overlap of route ${route}`;
        return locking === 'route' && !route && `Track ${id} is route locked ahead of a train`;
      }),
      ...unique([...approaches, ...berths]).map(
        (id) =>
          !tracks.includes(id) &&
          stateOf(picture, 'track', id)?.occupied &&
          `Track ${id} is occupied, inside the protecting signals`,
      ),
      ...automatic.map(({ id, controls }) => {
        const state = stateOf(picture, 'signal', id);
        const remedy = controls.includes('replace') ? 'Replace it to stop' : 'Have it held at stop on the ground';
        const held = (state?.replaced || state?.keySwitchOperated) && !isOff(state.aspect);
        return !held && `Signal ${id} is automatic, and a block does not put it to stop. ${remedy}`;
      }),
      ...open.map((id) => `Trains can come from beyond ${id} without passing a controlled signal`),
      facing.length > 0 && `Points ${facing.join(', ')} lie towards it, and will be held so`,
      ...routes.map((id) => blockCaveat(network.get('route', id), picture)),
      lost.length > 0 &&
        `Integrity is lost at ${lost.slice(0, 6).join(', ')}${lost.length > 6 ? ' and more' : ''}, so a train or a route cannot be seen`,
    ),
  );
}
