import type { ObjectDef } from '../../../model/objects';
import { commandNamed, controlNeeded, refusalOf } from '../../../railway/commands';
import type { Command } from '../../../railway/commands/command';
import type { Railway } from '../../../railway/railway';
import { must } from '../../../util/collections';
import type { Executor } from './executor';
import type { ExtraSteps } from './flight';
import type { Handler, Request } from './handler';

/** The handler of every command that a kind of object, or a feature, declares for one object. */
export function objectCommands(
  railway: Railway,
  executor: Executor,
  extraStepsFor: (command: Command, def: ObjectDef, request: Request) => ExtraSteps | undefined,
): Handler {
  const meant = ({ name, target }: Request): { def: ObjectDef; command: Command } | undefined => {
    const def = railway.network.find(target);
    return def && { def, command: must(commandNamed(name, def), name) };
  };
  return {
    takes: ({ name }) => commandNamed(name) !== undefined,
    interlocking(request) {
      const found = meant(request);
      return found && controlNeeded(found.command, found.def, railway, request);
    },
    check(request) {
      const { def, command } = meant(request) ?? {};
      if (!def || !command) return `There is no object "${request.target}"`;
      return (
        refusalOf(command, def, railway, request) ??
        executor.check(command, def, request, extraStepsFor(command, def, request))
      );
    },
  };
}
