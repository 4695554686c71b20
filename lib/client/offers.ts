import { must } from '../collections';
import { commandNamed, commandsFor, refusalOf, roleRefusal } from '../railway/commands';
import type { Command } from '../railway/commands/command';
import { stateOf } from '../railway/picture';
import type { Picture } from '../railway/picture';
import type { ObjectDef } from '../site/model';
import type { Role } from '../wire/roles';

/** A command as a menu shows it: always there, with the reason if it cannot be given. */
export interface Offer {
  command: Command;
  target: ObjectDef;
  refusal: string | undefined;
}

export function offer(name: string, target: ObjectDef, picture: Picture, role: Role): Offer {
  const command = must(commandNamed(name), name);
  return { command, target, refusal: refusalOf(command, target, picture, role) };
}

/** An object's own commands, with those of what a signaller sees as part of it: a signal's route, a track's counter. */
export function offersFor(def: ObjectDef, picture: Picture, role: Role): Offer[] {
  const { network } = picture;
  const own = (target: ObjectDef): Offer[] => commandsFor(target).map(({ name }) => offer(name, target, picture, role));
  if (def.kind === 'axleCounter') return offersFor(network.get('track', def.track), picture, role);
  if (def.kind === 'track' && def.axleCounter)
    return [...own(network.get('axleCounter', def.axleCounter)), ...own(def)];
  if (def.kind !== 'signal' || network.routesFrom(def.id).length === 0) return own(def);

  const routes = network.routesFrom(def.id);
  const inUse = routes.find(
    ({ id }) => stateOf(picture, 'route', id)?.set || picture.view(id)?.pending.includes('route.set'),
  );
  const unknown = routes.find(({ id }) => !stateOf(picture, 'route', id));
  const cancel = offer('route.cancel', inUse ?? unknown ?? must(routes[0], 'route'), picture, role);
  // A ring circuit that was left waiting for an exit is freed by cancelling from its entrance.
  if (!inUse && !unknown && cancel.refusal)
    cancel.refusal = roleRefusal(role) ?? `No route is set from signal ${def.id}`;
  return [cancel, ...own(def)];
}
