/** The functions that Signaldesk holds itself. They drive no bit: the server's automation acts on what they record. */
import { isHeldShunt } from '../../model/objects';
import type { RouteDef, SignalDef } from '../../model/objects';
import type { Command } from '../../railway/commands/command';
import { blockOnRoute, lossOnRoute } from '../../railway/kinds/route/availability';
import { stateOf, titleOf } from '../../railway/picture';
import type { Picture } from '../../railway/picture';
import { suspension } from '../../railway/rules';

export const EMERGENCY_SHUNT_MS = 30_000;

const routeSetFrom = ({ id }: SignalDef, picture: Picture): RouteDef | undefined =>
  picture.network.routesFrom(id).find((route) => route.class === 'main' && stateOf(picture, 'route', route.id)?.set);

/** What ends fleeting, or keeps it from starting. */
export const fleetingObjection = (route: RouteDef, picture: Picture): string | undefined =>
  (picture.view(route.id)?.pending.includes('route.cancel') ? `Route ${route.id} was cancelled` : undefined) ??
  blockOnRoute(route, picture) ??
  lossOnRoute(route, picture) ??
  suspension(route.interlocking, picture);

const fleets = { kinds: ['signal'], appliesTo: ({ type }: SignalDef) => type === 'main', drive: () => ({}) } as const;

const fleetOn: Command<'signal'> = {
  ...fleets,
  name: 'fleet.on',
  label: 'Fleeting on',
  word: 'fleet',
  givesWayTo: ['signal.replace', 'reclear.off', 'block.apply'],
  refusal(def, picture) {
    const [state, route] = [stateOf(picture, 'signal', def.id), routeSetFrom(def, picture)];
    if (state?.fleeting) return `Signal ${def.id} is already fleeting`;
    if (state?.reclearing) return `Signal ${def.id} is on the interlocking's own auto re-clear`;
    if (!route) return `Set a main route from signal ${def.id} first`;
    if (route.controls.length === 0) return `The interlocking has no control for route ${route.id}`;
    return fleetingObjection(route, picture);
  },
  progress: (def, picture) => ({ done: `Signal ${def.id} is fleeting route ${routeSetFrom(def, picture)?.id}` }),
  records: (def, picture, { user }) => ({
    type: 'automation',
    object: def.id,
    what: 'fleeting',
    on: true,
    route: routeSetFrom(def, picture)?.id,
    by: user.name,
  }),
};

const fleetOff: Command<'signal'> = {
  ...fleets,
  name: 'fleet.off',
  label: 'Fleeting off',
  word: 'unfleet',
  givesWayTo: ['block.apply'],
  protective: true,
  overtakes: ['fleet.on', 'block.apply', 'block.remove'],
  refusal: ({ id }, picture) =>
    stateOf(picture, 'signal', id)?.fleeting || picture.view(id)?.pending.includes('fleet.on')
      ? undefined
      : `Signal ${id} is not fleeting`,
  stores: ({ id }, _, { user }) => [{ type: 'automation', object: id, what: 'fleeting', on: false, by: user.name }],
  progress: ({ id }) => ({
    done: `Signal ${id} is no longer fleeting. Any route that is set stays for one more train`,
  }),
};

const shunt: Command<'equipment'> = {
  name: 'shunt.request',
  kinds: ['equipment'],
  appliesTo: isHeldShunt,
  label: 'Request',
  word: 'request',
  consequence: ({ routes = [] }) =>
    `Route ${routes.join(' or ')} can then be set once, within ${EMERGENCY_SHUNT_MS / 1000} s. Make sure that the move is safe.`,
  refusal: (def, picture) =>
    stateOf(picture, 'equipment', def.id)?.levels.enabled ? `${titleOf(def)} is already enabled` : undefined,
  drive: () => ({}),
  progress: (def) => ({ done: `${titleOf(def)} is enabled for ${EMERGENCY_SHUNT_MS / 1000} s` }),
  records: ({ id }, _, { user }) => ({
    type: 'automation',
    object: id,
    what: 'emergency shunt',
    on: true,
    by: user.name,
  }),
};

export const automationCommands = [fleetOn, fleetOff, shunt];
