/** Checks the equipment that names routes: overrides, their buttons, and emergency shunts that Signaldesk holds. */
import { conflictsOf } from '../../model/conflicts';
import type { Network } from '../../model/network';
import type { EquipmentDef, ObjectDef, RouteDef } from '../../model/objects';
import type { Layout } from '../../model/site';
import type { Problems, Where } from '../format/problems';

function placeFault(def: EquipmentDef, network: Network, interlockings: Layout['interlockings']): string | undefined {
  const [own, served] = [def.interlocking, def.serves].map((id) => interlockings.find((each) => each.id === id));
  if (def.serves === undefined) return 'serves is missing: name the interlocking that it works';
  if (!served) return `there is no interlocking ${def.serves}`;
  if (served.link === own?.link)
    return `it must work when link ${served.link} has failed, so put it in an interlocking entry with a link of its own`;
  if (network.layout.objects.some(({ kind, interlocking }) => kind === 'track' && interlocking === def.interlocking))
    return `${def.interlocking} has track of its own; give the override an interlocking entry to itself`;
  const overrides = network.all('equipment').filter(({ type }) => type === 'override');
  const first = overrides.find(({ serves }) => serves === def.serves);
  if (def.type === 'override' && first !== def) return `${def.serves} already has override ${first?.id}`;
  if (first?.interlocking !== def.interlocking) return `it needs an override that serves ${def.serves} beside it`;
  const other = overrides.find(
    ({ interlocking, serves }) => interlocking === def.interlocking && serves !== def.serves,
  );
  return other && `${def.interlocking} already holds the override of ${other.serves}`;
}

function faultOf(def: EquipmentDef, network: Network, interlockings: Layout['interlockings']): string | undefined {
  const overriding = def.type === 'override' || def.type === 'alternativeRoute';
  if (def.oneTrain !== undefined && def.type !== 'alternativeRoute') return 'only an alternativeRoute takes oneTrain';
  if (def.serves !== undefined && !overriding) return 'only an override or an alternativeRoute takes serves';
  if (!overriding && def.type !== 'emergencyShunt') return def.routes && `a ${def.type} takes no routes`;
  if (overriding && !def.routes?.length) return 'routes is missing';
  const unknown = def.routes?.find((id) => !network.findOf('route', id));
  if (unknown) return `there is no route ${unknown}`;
  const routes = (def.routes ?? []).map((id) => network.get('route', id));
  if (!overriding) {
    const main = routes.find((route) => route.class !== 'shunt');
    return main && `${main.id} is not a shunt route`;
  }
  const foreign = routes.find(({ interlocking }) => interlocking !== def.serves);
  const opposed = (route: RouteDef): RouteDef | undefined =>
    conflictsOf(route, network).find((other) => routes.includes(other));
  const clash = routes.find(opposed);
  return (
    placeFault(def, network, interlockings) ??
    (foreign && `route ${foreign.id} is not in ${def.serves}`) ??
    (clash && `routes ${clash.id} and ${opposed(clash)?.id} cannot be set together`)
  );
}

export function checkRouteEquipment(
  network: Network,
  interlockings: Layout['interlockings'],
  whereOf: (def: ObjectDef) => Where,
  problems: Problems,
): void {
  for (const def of network.all('equipment')) {
    const fault = faultOf(def, network, interlockings);
    if (fault) problems.error(whereOf(def), fault);
  }
}
