import { ACKNOWLEDGE, commandNamed, refusalOf, roleRefusal } from '../railway/commands';
import type { CommandRef } from '../railway/events';
import { commandKey } from '../railway/memory';
import type { Clock } from '../time/clock';
import type { CommandMessage, Outcome } from '../wire/messages';
import type { User } from '../wire/roles';
import { alarmCommands, commandAlarm } from './alarm-commands';
import type { Executor, Report } from './executor';
import type { Recorder } from './recorder';

export interface Request extends Pick<CommandMessage, 'id' | 'name' | 'target' | 'reason' | 'minutes'> {
  user: User;
  from: string;
  /** Whether it was held up on its way here. */
  late: boolean;
}

export type Reply = (outcome: Outcome) => void;

const NOT_STORED = '. This could NOT be stored, and would not survive a restart';

/** Takes commands in: each is recognised if it is a repeat, checked, journalled, and given an outcome. */
export class Dispatcher {
  /** Those who are waiting to hear of each command in flight. */
  private readonly listeners = new Map<string, Set<Reply>>();

  constructor(
    private readonly recorder: Recorder,
    private readonly executor: Executor,
    private readonly clock: Clock,
  ) {}

  /** Ends the commands that were in flight when the server last stopped. None is sent again. */
  closeInterrupted(): void {
    for (const { outcome, ...command } of [...this.recorder.railway.memory.commands.values()]) {
      if (outcome && outcome.status !== 'sent') continue;
      const reason = 'The server stopped before the outcome was known. It was not sent again';
      this.recorder.record({ type: 'outcome', ...command, status: 'failed', reason });
    }
  }

  submit(request: Request, reply: Reply): void {
    const { id, name, target, from, reason } = request;
    const command: CommandRef = { id, user: request.user.name, name, target };
    const key = commandKey(command);
    const earlier = this.recorder.railway.memory.commands.get(key);
    if (earlier?.name === name && earlier.target === target) {
      const inFlight = this.listeners.get(key)?.add(reply);
      if (earlier.outcome && (!inFlight || earlier.outcome.status === 'sent')) reply({ id, ...earlier.outcome });
      return;
    }

    this.recorder.record({ type: 'command', ...command, from, reason });
    const refusal = earlier ? 'That id was already used for another command' : this.start(request, key, command, reply);
    if (refusal === undefined) return;
    if (!earlier) this.listeners.delete(key);
    this.recorder.record({ type: 'outcome', ...command, status: 'refused', reason: refusal });
    reply({ id, status: 'refused', reason: refusal });
  }

  /** Starts the command, or returns why not. */
  private start(request: Request, key: string, command: CommandRef, reply: Reply): string | undefined {
    const { user, late, reason } = request;
    const { railway } = this.recorder;
    if (late) return 'The command was held up on its way to the server. Check the diagram, then give it again';
    this.listeners.set(key, new Set([reply]));
    const report: Report = (status, text) => void this.report(key, command, status, text);
    if (alarmCommands.includes(command.name)) {
      const result = commandAlarm(request, this.recorder, this.clock.wallMs());
      if ('refusal' in result) return result.refusal;
      report('sent', command.name === ACKNOWLEDGE ? 'Acknowledging' : 'Changing the alarm');
      return void report('confirmed', result.done);
    }
    const declared = commandNamed(command.name);
    if (!declared) return `There is no command "${command.name}"`;
    const def = railway.network.find(command.target);
    if (def)
      return (
        refusalOf(declared, def, railway, user.role) ?? this.executor.start(declared, def, { user, reason }, report)
      );

    const orphan = declared.block === 'remove' && railway.memory.blocks.has(command.target);
    const refusal = roleRefusal(user.role) ?? (orphan ? undefined : `There is no object "${command.target}"`);
    if (refusal) return refusal;
    this.recorder.record({ type: 'unblocked', object: command.target, by: user.name });
    this.recorder.alarms.clearOrphan(command.target);
    report('sent', `Removing the block from ${command.target}`);
    report('confirmed', `Block removed from ${command.target}`);
    return undefined;
  }

  /** A final outcome is on the disk, with all that led to it, before anyone hears of it. */
  private async report(key: string, command: CommandRef, status: Outcome['status'], text: string): Promise<void> {
    this.recorder.record({ type: 'outcome', ...command, status, reason: text });
    const stored = status === 'sent' || (await this.recorder.journal.stored());
    const reason = stored ? text : text + NOT_STORED;
    if (!stored) this.recorder.record({ type: 'outcome', ...command, status, reason, unstored: true });
    const listeners = this.listeners.get(key) ?? [];
    if (status !== 'sent') this.listeners.delete(key);
    for (const reply of listeners) reply({ id: command.id, status, reason });
  }
}
