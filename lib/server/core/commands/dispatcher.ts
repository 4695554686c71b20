import { randomUUID } from 'node:crypto';
import { features } from '../../../railway/catalogue';
import { roleRefusalOf } from '../../../railway/commands';
import type { CommandRef } from '../../../railway/journal/events';
import { commandKey } from '../../../railway/journal/memory';
import { controlRefusal } from '../../../railway/rules';
import type { Outcome } from '../../../wire/messages';
import type { User } from '../../../wire/roles';
import { despiteFault, faultReason, logFault } from '../faults';
import type { Recorder } from '../recorder';
import { handlerOf } from './handler';
import type { Ask, Handler, Handlers, Report, Request, Result } from './handler';

export type Reply = (outcome: Outcome) => void;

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

/** The one path of every command: recognised if it is a repeat, journalled, checked for role, area and itself, carried out, and given an outcome. */
export class Dispatcher {
  /** Those who are waiting to hear of each command in flight. */
  private readonly listeners = new Map<string, Set<Reply>>();
  private readonly handlers = new Map<string, Handler>();
  private readonly acceptors: ((interlocking: string, user: User) => void)[] = [];
  /** Release codes are in no journal entry, so a repeat is told its code from here. */
  private readonly codes = new WeakMap<CommandRef, string>();
  private readonly ended = new WeakSet<Request>();
  private stopped = false;

  constructor(
    private readonly recorder: Recorder,
    private readonly forObjects: Handler,
  ) {}

  handle(handlers: Handlers): void {
    for (const [name, handler] of Object.entries(handlers))
      this.handlers.set(name, typeof handler === 'function' ? handlerOf(handler) : handler);
  }

  /** Called when a command that needs control of an interlocking is on its way. */
  onAccepted(acceptor: (interlocking: string, user: User) => void): void {
    this.acceptors.push(acceptor);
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
    const { id, name, target, from, reason, automation } = request;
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
      features()
        .flatMap(({ particulars }) => particulars?.words?.(request) ?? [])
        .join(' ') || undefined;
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

  /** Starts the command, or returns why not. */
  private start(request: Request, key: string, command: CommandRef): string | undefined {
    const { user, late, name, target } = request;
    const { railway } = this.recorder;
    if (late) return 'The command was held up on its way to the server. Check the diagram, then give it again';
    const handler = [this.handlers.get(name), this.forObjects].find((each) => each && each.takes?.(request) !== false);
    if (!handler) return `There is no command "${name}"`;
    const interlocking = handler.interlocking?.(request);
    const act =
      roleRefusalOf(name, user.role, railway.network.find(target)) ??
      controlRefusal(interlocking, railway, user) ??
      handler.check(request);
    if (typeof act === 'string') return act;
    const report: Report = (result) => void this.report(key, command, result, request);
    act(report)?.catch((error: unknown) => report({ status: 'failed', reason: faultReason(error) }));
    // It is on its way, so a fault here must not give it an outcome.
    if (interlocking !== undefined)
      for (const acceptor of this.acceptors) despiteFault(() => acceptor(interlocking, user));
    return undefined;
  }

  /** An outcome is told even if recording it throws. */
  private recordOutcome(command: CommandRef, outcome: Pick<Result, 'status' | 'reason'> & { unstored?: true }): void {
    despiteFault(() => this.recorder.record({ type: 'outcome', ...command, ...outcome }));
  }

  /**
   * A final outcome is on the disk, with all that led to it, before anyone hears of it. In a cluster, a confirmation has reached the other servers too.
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
