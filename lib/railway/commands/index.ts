import type { ObjectDef } from '../../model/objects';
import { groupBy } from '../../util/collections';
import { mayControl } from '../../wire/roles';
import type { Role } from '../../wire/roles';
import { askFeatures, fromCatalogue, kindOf } from '../catalogue';
import type { DeskCommand } from '../feature';
import { nameOf } from '../picture';
import type { Picture } from '../picture';
import { controlRefusal } from '../rules';
import { functionsIn } from '../steady/steady-control';
import type { Command, Given } from './command';

/** Every object's commands, in the order of a menu, which ends with those about blocks. */
export const commands = fromCatalogue(({ kinds, features }) =>
  [...Object.values(kinds), ...features]
    .flatMap((owner) => (owner.commands ?? []) as readonly Command[])
    .sort((a, b) => Number(Boolean(a.block)) - Number(Boolean(b.block))),
);

const commandsByName = fromCatalogue(() => groupBy(commands(), ({ name }) => name));

const serverCommands: Record<string, DeskCommand> = {
  'server.changeOver': { label: 'Change over to server' },
  'server.forget': { label: 'Forget server' },
};

export const deskCommands = fromCatalogue(
  ({ features }) =>
    new Map(
      [serverCommands, ...features.map((feature) => feature.deskCommands ?? {})].flatMap((each) =>
        Object.entries(each),
      ),
    ),
);

/** Commands for different sorts of object may share a name, so with an object this gives the one that it has. */
export function commandNamed(name: string, def?: ObjectDef): Command | undefined {
  const named = commandsByName().get(name);
  return (def && named?.find((command) => applies(command, def))) ?? named?.[0];
}

export const commandsFor = (def: ObjectDef): Command[] => commands().filter((command) => applies(command, def));

export const labelOf = (name: string): string => commandNamed(name)?.label ?? deskCommands().get(name)?.label ?? name;

const applies = (command: Command, def: ObjectDef): boolean =>
  command.kinds.includes(def.kind) && command.appliesTo?.(def) !== false;
export const roleRefusal = (role: Role, command?: Command): string | undefined =>
  mayControl(role) || (role === 'maintainer' && command?.maintainers)
    ? undefined
    : `The ${role} role cannot give controls`;

/** Why a role cannot give the command of this name, whatever it is about. */
export function roleRefusalOf(name: string, role: Role, def?: ObjectDef): string | undefined {
  const own = deskCommands().get(name);
  return own?.roleRefusal ? own.roleRefusal(role) : roleRefusal(role, def && commandNamed(name, def));
}

/** The interlocking of which a command needs control. Changeovers move nothing on the railway, and need none. */
export const controlNeeded = (command: Command, def: ObjectDef, picture: Picture, given: Given): string | undefined =>
  !applies(command, def) || def.feed || given.step || command.maintainers || command.anyDesk?.(def, picture, given)
    ? undefined
    : def.interlocking;

/** What the railway's state has against a command. This is asked again just before its controls are sent. */
export const stateRefusal = (command: Command, def: ObjectDef, picture: Picture, given: Given): string | undefined =>
  askFeatures((feature) => feature.objection?.(command, def, picture)) ?? command.refusal(def, picture, given);

/** Why a command cannot be given now. The server decides by this; the browser uses it only to explain. */
export function refusalOf(command: Command, def: ObjectDef, picture: Picture, given: Given): string | undefined {
  const view = picture.view(def.id);
  const barred = roleRefusal(given.user.role, command);
  if (barred) return barred;
  if (picture.unheard) return 'The server is not being heard';
  if (!applies(command, def)) return `"${command.label}" does not apply to ${nameOf(def)}`;
  if (def.feed) return `${def.interlocking} is watched through a feed, and is read-only`;
  const elsewhere = controlRefusal(controlNeeded(command, def, picture, given), picture, given.user);
  if (elsewhere) return elsewhere;
  if (view?.integrity !== 'ok' && !command.whileLost?.(def, picture)) {
    return `Integrity is lost at ${nameOf(def)}${view ? `: ${view.lostBecause}` : ''}`;
  }
  const { pulse = [], steady, second } = command.drive(def, picture, given);
  const spec = steady && kindOf(def).steadyControls[steady.name];
  const needed = [...pulse, ...(second?.pulse ?? []), ...(spec ? functionsIn(spec) : [])];
  if (needed.some((name) => !def.controls.includes(name))) {
    const home = picture.network.layout.interlockings?.find(({ id }) => id === def.interlocking);
    return home?.indicationOnly
      ? `The link to ${home.name} is for indications only`
      : `The interlocking has no such control for ${nameOf(def)}`;
  }
  const waiting = view?.pending.find(
    (name) => !command.overtakes?.includes(name) && !commandNamed(name, def)?.givesWayTo?.includes(command.name),
  );
  if (waiting) return `"${commandNamed(waiting)?.label}" is still in progress on ${nameOf(def)}`;
  return stateRefusal(command, def, picture, given);
}
