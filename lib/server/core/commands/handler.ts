/** What carries out one command. The dispatcher takes every command through the same steps, and this supplies its own. */
import { labelOf } from '../../../railway/commands';
import type { Given } from '../../../railway/commands/command';
import type { CommandMessage, Outcome, Particulars } from '../../../wire/messages';

export interface Request extends Pick<CommandMessage, 'id' | 'name' | 'target'>, Particulars, Given {
  from: string;
  /** Whether it was held up on its way here. */
  late: boolean;
  /** What gave it on the user's behalf. */
  automation?: string;
}

export type Result = Omit<Outcome, 'id'>;

/** Gives a command for automation, through every check that a person's meets. Resolves to its final outcome. */
export type Ask = (request: Omit<Request, 'id' | 'late'>) => Promise<Result>;

export const confirmed = (reason: string): Result => ({ status: 'confirmed', reason });

/** Tells of a command's progress: `sent`, and then its one final outcome. */
export type Report = (result: Result) => void;

/** Carries out a command that has passed every check. If it throws or rejects, the command fails. */
export type Act = (report: Report) => void | Promise<void>;

export interface Handler {
  /** For one that has only some of the requests of its name. */
  takes?(request: Request): boolean;
  /** The interlocking that its sender must control. */
  interlocking?(request: Request): string | undefined;
  /** Its own checks. Returns why not, or what carries it out. */
  check(request: Request): string | Act;
}

/** The short form of a handler, for a command that has nothing to report but its outcome. */
export type Check = (request: Request) => string | (() => Result | Promise<Result>);

/** By the command's name. */
export type Handlers = Record<string, Handler | Check>;

export const handlerOf = (check: Check): Handler => ({
  check(request) {
    const run = check(request);
    if (typeof run === 'string') return run;
    return async (report) => {
      report({ status: 'sent', reason: `${labelOf(request.name)} ${request.target}` });
      report(await run());
    };
  },
});
