import { randomUUID } from 'node:crypto';
import { ACKNOWLEDGE, areaNeeded, commandNamed, labelOf, refusalOf, roleRefusal } from '../../../railway/commands';
import type { DeskCommand } from '../../../railway/commands';
import type { Given } from '../../../railway/commands/command';
import type { CommandRef } from '../../../railway/journal/events';
import { only } from '../../../railway/kinds/kind';
import { commandKey } from '../../../railway/journal/memory';
import type { Clock } from '../../../util/time/clock';
import type { AreaView } from '../../../wire/centre';
import type { CommandMessage, Outcome, Particulars } from '../../../wire/messages';
import type { User } from '../../../wire/roles';
import { alarmCommands, commandAlarm } from '../../../features/alarms/server/commands';
import { emulation } from '../../../features/automation/server/emulation';
import type { Executor } from './executor';
import { despiteFault, faultReason, logFault } from '../faults';
import type { Recorder } from '../recorder';

export interface Request extends Pick<CommandMessage, 'id' | 'name' | 'target'>, Particulars, Given {
  from: string;
  /** Whether it was held up on its way here. */
  late: boolean;
  /** What gave it on the user's behalf. */
  automation?: string;
}

export type Reply = (outcome: Outcome) => void;
export type Result = Omit<Outcome, 'id'>;

/** Checks a command that is about more than one object. Returns why not, or what carries it out. */
export type Handler = (request: Request) => string | (() => Result | Promise<Result>);
export type Handlers = Partial<Record<DeskCommand, Handler>>;
/** Gives a command for automation, through every check that a person's meets. Resolves to its final outcome. */
export type Ask = (request: Omit<Request, 'id' | 'late'>) => Promise<Result>;

export const confirmed = (reason: string): Result => ({ status: 'confirmed', reason });

const NOT_STORED = '. This could NOT be stored, and would not survive a restart';
const NOT_SHARED = 'Outcome unknown, since the other servers could NOT be told. Check this once control is back: ';
const REUSED_ID = 'That id was already used for another command';

/** Its answer, or false if it throws or rejects. */
async function succeeds(ask: () => Promise<boolean> | boolean): Promise<boolean> {
  try {
    return await ask();
  } catch (error) {
    logFault(error);
    return false;
  }
}

/** Takes commands in: each is recognised if it is a repeat, checked, journalled, and given an outcome. */
export class Dispatcher {
  /** Those who are waiting to hear of each command in flight. */
  private readonly listeners = new Map<string, Set<Reply>>();
  private readonly handlers = new Map<string, Handler>();
  /** Release codes are in no journal entry, so a repeat is told its code from here. */
  private readonly codes = new WeakMap<CommandRef, string>();
  private readonly ended = new WeakSet<Request>();
  private stopped = false;

  constructor(
    private readonly recorder: Recorder,
    private readonly executor: Executor,
    private readonly clock: Clock,
  ) {}

  handle(handlers: Handlers): void {
    for (const [name, handler] of Object.entries(handlers)) this.handlers.set(name, handler);
  }

  stop(): void {
    this.stopped = true;
  }

  /** Ends the commands that were in flight when the server last stopped. None is sent again. */
  closeInterrupted(): void {
    for (const { outcome, ...command } of [...this.recorder.railway.memory.commands.values()]) {
      if (outcome && outcome.status !== 'sent') continue;
      const reason = 'The server stopped before the outcome was known. It was not sent again';
      this.recorder.record({ type: 'outcome', ...command, status: 'failed', reason });
    }
  }

  readonly ask: Ask = (request) =>
    new Promise((resolve) => {
      if (this.stopped) return resolve({ status: 'refused', reason: 'The server is stopping' });
      this.submit(
        { ...request, id: randomUUID(), late: false },
        (outcome) => outcome.status !== 'sent' && resolve(outcome),
      );
    });

  submit(request: Request, reply: Reply): void {
    const { id, name, target, from, reason, automation, holder, tracks, routes, to, description } = request;
    const command: CommandRef = { id, user: request.user.name, name, target };
    const key = commandKey(command);
    const earlier = this.recorder.railway.memory.commands.get(key);
    if (earlier?.name === name && earlier.target === target) {
      const inFlight = this.listeners.get(key)?.add(reply);
      const code = this.codes.get(earlier);
      if (earlier.outcome && (!inFlight || earlier.outcome.status === 'sent'))
        reply({ id, ...earlier.outcome, ...(code && { code }) });
      return;
    }

    const detail =
      only(
        tracks && `over ${tracks.join(', ')}`,
        routes && `by ${routes.join(', ')}`,
        holder && `for ${holder}`,
        to && `to ${to}`,
        description && `with ${description}`,
      ).join(' ') || undefined;
    let refusal: string | undefined;
    if (!earlier) this.listeners.set(key, new Set([reply]));
    try {
      this.recorder.record({ type: 'command', ...command, from, reason, automation, detail });
      refusal = earlier ? REUSED_ID : this.start(request, key, command);
    } catch (error) {
      const reason = faultReason(error);
      if (!earlier) return void this.report(key, command, { status: 'failed', reason }, request);
      refusal = REUSED_ID;
    }
    if (refusal === undefined) return;
    if (!earlier) this.listeners.delete(key);
    this.recordOutcome(command, { status: 'refused', reason: refusal });
    reply({ id, status: 'refused', reason: refusal });
  }

  /** A program that works a free area has it for as long as it is connected, so that no area has two desks at once. */
  lend(area: AreaView | undefined, user: User): void {
    if (area?.terms === 'free' && this.recorder.railway.centre.desks.includes(user.name))
      this.recorder.record({ type: 'area', area: area.id, how: 'borrowed', by: user.name });
  }

  /** Starts the command, or returns why not. */
  private start(request: Request, key: string, command: CommandRef): string | undefined {
    const { user, late, name, target } = request;
    const { railway } = this.recorder;
    if (late) return 'The command was held up on its way to the server. Check the diagram, then give it again';
    const report = (status: Result['status'], reason: string): void =>
      void this.report(key, command, { status, reason }, request);
    if (alarmCommands.includes(name)) {
      const result = commandAlarm(request, this.recorder, this.clock.wallMs());
      if ('refusal' in result) return result.refusal;
      report('sent', name === ACKNOWLEDGE ? 'Acknowledging' : 'Changing the alarm');
      return void report('confirmed', result.done);
    }
    const handler = this.handlers.get(name);
    if (handler) {
      const run = roleRefusal(user.role) ?? handler(request);
      if (typeof run === 'string') return run;
      report('sent', `${labelOf(name)} ${target}`);
      return void Promise.resolve(run()).then(
        (result) => this.report(key, command, result, request),
        (error: unknown) => report('failed', faultReason(error)),
      );
    }
    const def = railway.network.find(target);
    const declared = commandNamed(name, def);
    if (!declared) return `There is no command "${name}"`;
    if (def) {
      const area = areaNeeded(declared, def, railway, request);
      const emulated = name === 'route.set' && def.kind === 'route' && def.emulated;
      const refusal =
        refusalOf(declared, def, railway, request) ??
        this.executor.start(
          declared,
          def,
          request,
          report,
          emulated ? emulation(def, request, railway, this.ask) : undefined,
        );
      // It is on its way, so its outcome is the executor's to give.
      if (!refusal) despiteFault(() => this.lend(area, user));
      return refusal;
    }

    const orphan = declared.block === 'remove' && railway.memory.blocks.has(target);
    const { worksite } = railway.memory.blocks.get(target)?.find((block) => block.worksite) ?? {};
    const held = worksite && `${target} belongs to worksite ${worksite}, which is lifted as a whole`;
    const refusal = roleRefusal(user.role) ?? (orphan ? held : `There is no object "${target}"`);
    if (refusal) return refusal;
    this.recorder.record({ type: 'unblocked', object: target, by: user.name });
    this.recorder.alarms.clearOrphan(target);
    report('sent', `Removing the block from ${target}`);
    report('confirmed', `Block removed from ${target}`);
    return undefined;
  }

  /** An outcome is told even if recording it throws. */
  private recordOutcome(command: CommandRef, outcome: Pick<Result, 'status' | 'reason'> & { unstored?: true }): void {
    despiteFault(() => this.recorder.record({ type: 'outcome', ...command, ...outcome }));
  }

  /**
   * A final outcome is on the disk, with all that led to it, before anyone hears of it. In a cluster, a confirmation is in the stream too.
   * It never rejects, and a command that has ended is given no second outcome.
   */
  private async report(key: string, command: CommandRef, result: Result, request: Request): Promise<void> {
    if (this.ended.has(request)) return;
    if (result.status !== 'sent') this.ended.add(request);
    const { reason: text, code } = result;
    const remembered = this.recorder.railway.memory.commands.get(key);
    if (remembered && code) this.codes.set(remembered, code);
    this.recordOutcome(command, { status: result.status, reason: text });
    // The steps of "all signals to stop" must not wait for each other's sharing. Its own outcome waits for them all.
    const sharing =
      result.status !== 'confirmed' || request.automation !== undefined || succeeds(() => this.recorder.shared());
    const stored = result.status === 'sent' || (await succeeds(() => this.recorder.journal.stored()));
    const shared = sharing === true || (await sharing);
    const status = shared ? result.status : 'failed';
    const reason = shared ? text + (stored ? '' : NOT_STORED) : NOT_SHARED + text;
    if (reason !== text) this.recordOutcome(command, { status, reason, unstored: true });
    const listeners = this.listeners.get(key) ?? [];
    if (status !== 'sent') this.listeners.delete(key);
    for (const reply of listeners) despiteFault(() => reply({ id: command.id, status, reason, ...(code && { code }) }));
  }
}
