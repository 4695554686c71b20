import type { ObjectDef } from '../../site/model';
import { mayControl } from '../../wire/roles';
import type { Role } from '../../wire/roles';
import { kindOf } from '../kinds';
import { functionsIn } from '../kinds/kind';
import { nameOf } from '../picture';
import type { Picture } from '../picture';
import { axleCounterCommands } from './axle-counters';
import { blockCommands } from './blocks';
import type { Command } from './command';
import { equipmentCommands } from './equipment';
import { mastershipCommands } from './mastership';
import { pointsCommands } from './points';
import { routeCommands } from './routes';
import { signalCommands } from './signals';

export const commands = [
  ...routeCommands,
  ...pointsCommands,
  ...axleCounterCommands,
  ...signalCommands,
  ...equipmentCommands,
  ...mastershipCommands,
  ...blockCommands,
] as readonly Command[];

/** The one command whose target is an alarm, not an object. */
export const ACKNOWLEDGE = 'alarm.acknowledge';

export const commandNamed = (name: string): Command | undefined => commands.find((command) => command.name === name);
const applies = (command: Command, def: ObjectDef): boolean =>
  command.kinds.includes(def.kind) && command.appliesTo?.(def) !== false;
export const commandsFor = (def: ObjectDef): Command[] => commands.filter((command) => applies(command, def));
export const roleRefusal = (role: Role, command?: Command): string | undefined =>
  mayControl(role) || (role === 'maintainer' && command?.maintainers)
    ? undefined
    : `The ${role} role cannot give controls`;

/** Why a command cannot be given now. The server decides by this; the browser uses it only to explain. */
export function refusalOf(command: Command, def: ObjectDef, picture: Picture, role: Role): string | undefined {
  const view = picture.view(def.id);
  const barred = roleRefusal(role, command);
  if (barred) return barred;
  if (picture.unheard) return 'The server is not being heard';
  if (!applies(command, def)) return `"${command.label}" does not apply to ${nameOf(def)}`;
  if (view?.integrity !== 'ok' && !command.whileLost) {
    return `Integrity is lost at ${nameOf(def)}${view ? `: ${view.lostBecause}` : ''}`;
  }
  const { pulse = [], hold, second } = command.drive(def, picture);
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
  return command.refusal(def, picture);
}
