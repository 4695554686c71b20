import type { RouteDef } from '../../model/objects';
import { groupBy } from '../../util/collections';
import type { Problems } from '../format/problems';
import type { Binding } from './binding';

/** Gives each route that is set by commence and finish buttons the ring circuit that shows their progress. */
export function attachRings({ link, objects, whereOf }: Binding, problems: Problems): void {
  const routes = objects.filter(
    (def): def is RouteDef =>
      def.kind === 'route' && def.controls.includes('commence') && !def.controls.includes('request'),
  );
  for (const route of routes) {
    route.ring = objects.find(
      (def) =>
        def.kind === 'equipment' &&
        def.type === 'ringCircuit' &&
        def.indications.includes('inUse') &&
        def.covers.includes(route.id),
    )?.id;
    if (!route.ring)
      problems.warning(
        whereOf(route),
        'it cannot be set: commence and finish need equipment of type ringCircuit, with its MUR bit',
      );
  }
  const buttonsOf = ({ id }: RouteDef): string =>
    ['commence', 'finish']
      .map((name) => link.bits.find(({ uses }) => uses.some((use) => use.object === id && use.function === name))?.name)
      .join(' and ');
  for (const [buttons, [first, second]] of groupBy(
    routes.filter(({ ring }) => ring),
    buttonsOf,
  )) {
    if (first && second)
      problems.error(
        whereOf(second),
        `it and ${first.id} are both set by ${buttons}; bind another button to one of them`,
      );
  }
}
