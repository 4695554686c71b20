import type { ObjectDef } from '../../model/site';
import type { AreaView } from '../../wire/centre';
import { mayControl } from '../../wire/roles';
import type { Role } from '../../wire/roles';
import { areaOf, areaRefusal } from '../../features/areas/control';
import { kindOf } from '../kinds';
import { functionsIn } from '../steady/steady-control';
import { nameOf } from '../picture';
import type { Picture } from '../picture';
import { automationCommands } from '../../features/automation/commands';
import { axleCounterCommands } from '../kinds/axle-counter/commands';
import { blockCommands } from '../../features/protection/commands';
import type { Command, Given } from './command';
import { equipmentCommands } from '../kinds/equipment/commands';
import { mastershipCommands } from '../kinds/mastership/commands';
import { overrideCommands } from '../../features/override/commands';
import { pointsCommands } from '../kinds/points/commands';
import { routeCommands } from '../kinds/route/commands';
import { signalCommands } from '../kinds/signal/commands';

export const commands = [
  ...routeCommands,
  ...pointsCommands,
  ...axleCounterCommands,
  ...signalCommands,
  ...equipmentCommands,
  ...automationCommands,
  ...overrideCommands,
  ...mastershipCommands,
  ...blockCommands,
] as readonly Command[];

/** The one command whose target is an alarm, not an object. */
export const ACKNOWLEDGE = 'alarm.acknowledge';

/** The commands that are about more than one object. Each is carried out by a part of the server. */
export const deskCommands = {
  'area.take': 'Take control of',
  'area.force': 'Take by force',
  'area.release': 'Give up',
  'area.offer': 'Offer',
  'area.accept': 'Accept',
  'area.decline': 'End the offer of',
  'area.stop': 'All signals to stop in',
  'area.resume': 'Resume working in',
  'worksite.apply': 'Protect a worksite at',
  'worksite.renew': 'Make vital the blocks of',
  'worksite.lift': 'Lift worksite',
  'route.setLong': 'Set a long route from',
  'berth.interpose': 'Interpose at',
  'berth.replace': 'Replace the description at',
  'berth.cancel': 'Cancel the description at',
  'override.synchronise': 'Synchronise the routes of',
  'server.changeOver': 'Change over to server',
  'server.forget': 'Forget server',
};
export type DeskCommand = keyof typeof deskCommands;

/** Commands for different sorts of object may share a name, so with an object this gives the one that it has. */
export const commandNamed = (name: string, def?: ObjectDef): Command | undefined =>
  commands.find((command) => command.name === name && def && applies(command, def)) ??
  commands.find((command) => command.name === name);
export const labelOf = (name: string): string =>
  commandNamed(name)?.label ?? (Object.hasOwn(deskCommands, name) ? deskCommands[name as DeskCommand] : name);
const applies = (command: Command, def: ObjectDef): boolean =>
  command.kinds.includes(def.kind) && command.appliesTo?.(def) !== false;
export const commandsFor = (def: ObjectDef): Command[] => commands.filter((command) => applies(command, def));
export const roleRefusal = (role: Role, command?: Command): string | undefined =>
  mayControl(role) || (role === 'maintainer' && command?.maintainers)
    ? undefined
    : `The ${role} role cannot give controls`;

/** The area of which a command needs control. Changeovers move nothing on the railway, and need none. */
export const areaNeeded = (command: Command, def: ObjectDef, picture: Picture, given: Given): AreaView | undefined =>
  given.step || command.maintainers || command.anyDesk?.(def, picture, given)
    ? undefined
    : areaOf(picture.centre, def.interlocking);

/** Why a command cannot be given now. The server decides by this; the browser uses it only to explain. */
export function refusalOf(command: Command, def: ObjectDef, picture: Picture, given: Given): string | undefined {
  const view = picture.view(def.id);
  const barred = roleRefusal(given.user.role, command);
  if (barred) return barred;
  if (picture.unheard) return 'The server is not being heard';
  if (!applies(command, def)) return `"${command.label}" does not apply to ${nameOf(def)}`;
  if (def.feed) return `${def.interlocking} is watched through a feed, and is read-only`;
  const elsewhere = areaRefusal(areaNeeded(command, def, picture, given), picture, given.user);
  if (elsewhere) return elsewhere;
  if (view?.integrity !== 'ok' && !command.whileLost?.(def, picture)) {
    return `Integrity is lost at ${nameOf(def)}${view ? `: ${view.lostBecause}` : ''}`;
  }
  const { pulse = [], hold, second } = command.drive(def, picture, given);
  const steady = hold && kindOf(def).holds[hold.name];
  const needed = [...pulse, ...(second?.pulse ?? []), ...(steady ? functionsIn(steady) : [])];
  if (needed.some((name) => !def.controls.includes(name))) {
    const home = picture.network.layout.interlockings?.find(({ id }) => id === def.interlocking);
    return home?.indicationOnly
      ? `The link to ${home.name} is for indications only`
      : `The interlocking has no such control for ${nameOf(def)}`;
  }
  const waiting = view?.pending.find((name) => !command.overtakes?.includes(name));
  if (waiting) return `"${commandNamed(waiting)?.label}" is still in progress on ${nameOf(def)}`;
  return command.refusal(def, picture, given);
}
