import type { RouteDef } from '../../model/objects';
import type { Binding } from './binding';
import { isSimple, needsOf } from './matching';
import type { Match } from './matching';

/**
 * For a list with no bit that says that a route is set. It is set while all of its tracks are route locked in its
 * direction and its points are detected its way; from a signal with both classes, the shunt aspect tells which. With
 * separate controls, it is set while its signal is called and its points are detected its way.
 */
export function deriveRouteStates(binding: Binding, matches: readonly Match[]): Match[] {
  const given = new Map(
    matches
      .filter((match) => match.direction === 'indication')
      .map((match) => [`${match.def.id} ${match.name}`, match]),
  );
  const term = (object: string, name: string, level: boolean): Match['logic'] => {
    const match = given.get(`${object} ${name}`);
    return match && isSimple(match)
      ? match.logic.map((only) => only.map(({ row, high }) => ({ row, high: high === level })))
      : [];
  };
  const notSet = ({ id: route, runs, tracks, points, entrance, class: routeClass }: RouteDef): Match['logic'] => {
    const astray = points.flatMap(({ id, lie }) => term(id, lie, false));
    const uncalled = term(route, 'called', false);
    if (uncalled.length > 0) return [...uncalled, ...astray];
    const unlocked = tracks.map((track) => term(track, `${runs}Free`, true));
    if (!unlocked[0]?.length) return [];
    return [...unlocked.flat(), ...astray, ...term(entrance, 'shunt', routeClass === 'main')];
  };
  return binding.objects.flatMap((def) => {
    const logic = def.kind === 'route' && !given.has(`${def.id} normal`) ? notSet(def) : [];
    return logic.length > 0
      ? needsOf(def).flatMap((need) =>
          need.direction === 'indication' && need.name === 'normal' ? { ...need, logic } : [],
        )
      : [];
  });
}
