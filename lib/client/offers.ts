import type { ObjectDef } from '../model/objects';
import { commandNamed, commandsFor, refusalOf, roleRefusal } from '../railway/commands';
import type { Command } from '../railway/commands/command';
import { isLatent } from '../railway/kinds/route/commands';
import { stateOf } from '../railway/picture';
import type { Picture } from '../railway/picture';
import { controlRefusal } from '../railway/rules';
import { must } from '../util/collections';
import type { User } from '../wire/roles';

/** A command as a menu shows it: always there, with the reason if it cannot be given. */
export interface Offer {
  command: Command;
  target: ObjectDef;
  /** Whose block it is about, where that needs saying. */
  holder?: string;
  refusal: string | undefined;
}

export function offer(name: string, target: ObjectDef, picture: Picture, user: User, holder?: string): Offer {
  const command = must(commandNamed(name, target), name);
  return { command, target, holder, refusal: refusalOf(command, target, picture, { user, holder }) };
}

export const labelOfOffer = ({ command, holder }: Offer): string =>
  holder ? `${command.label} of ${holder}` : command.label;

/** Why a user can give none of an object's ordinary commands. */
export const generalRefusal = ({ interlocking }: ObjectDef, picture: Picture, user: User): string | undefined =>
  roleRefusal(user.role) ?? controlRefusal(interlocking, picture, user);

function ownOffers(target: ObjectDef, picture: Picture, user: User): Offer[] {
  return commandsFor(target)
    .filter((command) => command.offered?.(target, picture) !== false)
    .flatMap((command) => {
      const holders = command.holders?.(target, picture) ?? [];
      return (holders.length > 1 ? holders : [undefined]).map((holder) =>
        offer(command.name, target, picture, user, holder),
      );
    });
}

/** An object's own commands, with those of what a signaller sees as part of it: a signal's route, a track's counter. */
export function offersFor(def: ObjectDef, picture: Picture, user: User): Offer[] {
  const { network } = picture;
  const own = (target: ObjectDef): Offer[] => ownOffers(target, picture, user);
  if (def.kind === 'axleCounter') return offersFor(network.get('track', def.track), picture, user);
  if (def.kind === 'track' && def.axleCounter)
    return [...own(network.get('axleCounter', def.axleCounter)), ...own(def)];
  if (def.kind !== 'signal' || network.routesFrom(def.id).length === 0) return own(def);

  const routes = network.routesFrom(def.id);
  const inUse =
    routes.find(({ id }) => stateOf(picture, 'route', id)?.set || picture.view(id)?.pending.includes('route.set')) ??
    routes.find((route) => isLatent(route, picture));
  const unknown = routes.find(({ id }) => !stateOf(picture, 'route', id));
  const cancel = offer('route.cancel', inUse ?? unknown ?? must(routes[0], 'route'), picture, user);
  // A ring circuit that was left waiting for an exit is freed by cancelling from its entrance.
  if (!inUse && !unknown && cancel.refusal)
    cancel.refusal = generalRefusal(def, picture, user) ?? `No route is set from signal ${def.id}`;
  return [cancel, ...own(def)];
}
