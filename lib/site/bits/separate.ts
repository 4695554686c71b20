import type { RouteDef } from '../../model/objects';
import { groupBy } from '../../util/collections';
import type { Problems } from '../format/problems';
import type { Binding } from './binding';

/** Marks the routes that are set by calling their points and then their signal. */
export function markEmulated({ link, objects, whereOf }: Binding, problems: Problems): void {
  const routes = objects.filter(
    (def): def is RouteDef =>
      def.kind === 'route' && def.controls.includes('call') && !def.controls.includes('commence'),
  );
  const callOf = ({ id }: RouteDef): string | undefined =>
    link.bits.find(({ uses }) => uses.some((use) => use.object === id && use.function === 'call'))?.name;
  const parted = (a: RouteDef, b: RouteDef): boolean =>
    a.points.some(({ id, lie }) => b.points.some((other) => other.id === id && other.lie !== lie));
  for (const [call, sharing] of groupBy(routes, callOf)) {
    for (const [index, route] of sharing.entries()) {
      route.emulated = true;
      const twin = sharing.slice(0, index).find((other) => !parted(route, other));
      if (twin)
        problems.error(whereOf(route), `it and ${twin.id} are both called by ${call}, and no points tell them apart`);
      if (!route.controls.includes('cancel'))
        problems.lacking(whereOf(route), `it is called by ${call}, but ${link.bitsFile} has no control to cancel it`);
    }
  }
}
