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
import { pointsCommands } from './points';
import { routeCommands } from './routes';

export const commands = [
  ...routeCommands,
  ...pointsCommands,
  ...axleCounterCommands,
  ...blockCommands,
] as readonly Command[];

/** The one command whose target is an alarm, not an object. */
export const ACKNOWLEDGE = 'alarm.acknowledge';

export const commandNamed = (name: string): Command | undefined => commands.find((command) => command.name === name);
export const commandsFor = (def: ObjectDef): Command[] => commands.filter(({ kinds }) => kinds.includes(def.kind));
export const roleRefusal = (role: Role): string | undefined =>
  mayControl(role) ? undefined : `The ${role} role cannot give controls`;

/** Why a command cannot be given now. The server decides by this; the browser uses it only to explain. */
export function refusalOf(command: Command, def: ObjectDef, picture: Picture, role: Role): string | undefined {
  const view = picture.view(def.id);
  const barred = roleRefusal(role);
  if (barred) return barred;
  if (picture.unheard) return 'The server is not being heard';
  if (!command.kinds.includes(def.kind)) return `"${command.label}" does not apply to ${nameOf(def)}`;
  if (view?.integrity !== 'ok' && !command.whileLost) {
    return `Integrity is lost at ${nameOf(def)}${view ? `: ${view.lostBecause}` : ''}`;
  }
  const { pulse = [], hold } = command.drive(def, picture);
  const steady = hold && kindOf(def).holds[hold.name];
  const needed = [...pulse, ...(steady ? functionsIn(steady) : [])];
  if (needed.some((name) => !def.controls.includes(name)))
    return `The interlocking has no such control for ${nameOf(def)}`;
  const waiting = view?.pending.find((name) => !command.overtakes?.includes(name));
  if (waiting) return `"${commandNamed(waiting)?.label}" is still in progress on ${nameOf(def)}`;
  return command.refusal(def, picture);
}
