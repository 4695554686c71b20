import type { Delivery, Obstacle } from '../../../field/outputs';
import type { ObjectDef } from '../../../model/objects';
import { stateRefusal } from '../../../railway/commands';
import type { Command, Drive, Given } from '../../../railway/commands/command';
import type { Event } from '../../../railway/journal/events';
import { keyOf } from '../../../railway/journal/memory';
import { nameOf } from '../../../railway/picture';
import { recordedBlocks } from '../../../railway/views';
import { must } from '../../../util/collections';
import { within } from '../../../util/time/clock';
import type { Clock } from '../../../util/time/clock';
import type { Outcome } from '../../../wire/messages';
import { faultReason } from '../faults';
import type { Field } from '../links/field';
import type { Recorder } from '../recorder';
import type { SteadyControls } from '../steady';
import { GATHER_MS, JointWrites } from '../steady/joint-writes';
import type { JointDelivery } from '../steady/joint-writes';
import type { ControlRef } from '../steady/control-ref';
import { controlsFor, obstacles, sharesWith, undelivered } from './control-request';
import type { Controls } from './control-request';
import { drivenBy } from './flight';
import type { ExtraSteps, CommandInFlight } from './flight';
import type { Act } from './handler';

/** How long a confirmation waits for the other stations to report the same control's effects. */
const REFRESH_MS = 300;
/** How often a command of two pulses looks to see whether its first has ended. */
const LOOK_MS = 50;

/** How long a command that only makes the railway safer waits for the other servers to know of it. */
const PROTECTIVE_MS = 200;
const UNSHARED = 'The other servers could not be told of the command, so it was not sent';

/** Carries out commands that have passed their checks: journal, then control bits, then watching the indications. */
export class Executor {
  private readonly flights = new Set<CommandInFlight>();
  private readonly jointWrites: JointWrites;

  constructor(
    private readonly recorder: Recorder,
    private readonly field: Field,
    private readonly steady: SteadyControls,
    private readonly clock: Clock,
  ) {
    this.jointWrites = new JointWrites(steady, clock);
    recorder.onExamined(() => {
      for (const flight of this.flights) this.guard(flight, () => this.watch(flight));
    });
  }

  /** Returns why the command's controls cannot go, or what starts it. */
  check(command: Command, def: ObjectDef, given: Given, extraSteps?: ExtraSteps): string | Act {
    let drive = command.drive(def, this.recorder.railway, given);
    let controls = controlsFor(this.recorder.railway, this.field, drive, def, command);
    const obstacle = controls && this.obstacleTo(controls, drive, def, command);
    const gathers =
      obstacle === 'withheld' && !command.block && drivenBy(drive, def).some((ref) => this.steady.isWithheld(ref));
    // Protection must never depend on a link, so Signaldesk holds a block that cannot be sent.
    if (obstacle && command.block === 'apply') [drive, controls] = [{}, undefined];
    else if (controls && obstacle && !gathers) return this.wordsFor(obstacle, controls, drivenBy(drive, def));
    // A block and another command on the same object do not contradict each other, so both go on.
    const overtaken = [...this.flights].filter((other) => other.def === def && !command.block && !other.command.block);
    // A steady control that has yet to be sent gives way to protection. In a cluster, that wait can be long.
    const stages = command.protective ? ['sending'] : ['storing', 'sending'];
    const onItsWay = (other: CommandInFlight): boolean =>
      stages.includes(other.stage) && !this.jointWrites.has(other.controls);
    if (overtaken.some((other) => other.drive.steady && onItsWay(other))) return obstacles.pulsing;
    return (report) => {
      for (const other of overtaken) this.withdraw(other, `Overtaken by "${command.label}" from ${given.user.name}`);
      const plan = { given, extraSteps, command, def, drive, controls, gathers };
      this.start({ ...plan, stage: 'storing', deliveredMs: 0, report: (status, reason) => report({ status, reason }) });
    };
  }

  private start(flight: CommandInFlight): void {
    const { command, def, given } = flight;
    const stores = command.stores?.(def, this.recorder.railway, given);
    const launch = (): void => {
      this.flights.add(flight);
      this.showPending(def);
    };
    if (command.block === 'apply') this.protect(launch);
    else launch();
    this.guard(flight, () => this.send(flight, stores));
  }

  /** Applies some protection. A control that is still being retried must not get through once that is in its way. */
  protect(apply: () => void): void {
    const unbarred = [...this.flights].filter(
      (other) => ['sending', 'between'].includes(other.stage) && !this.objection(other),
    );
    apply();
    for (const other of unbarred) {
      const objection = this.objection(other);
      if (objection) this.withdraw(other, `${objection}. The control was withdrawn, but may already have arrived`);
    }
  }

  stop(): void {
    for (const flight of this.flights) this.finish(flight, 'failed', 'The server stopped before the outcome was known');
  }

  /** Every command must end, so a fault in any of its steps fails it. */
  private guard(flight: CommandInFlight, step: () => void | Promise<void>): void {
    const fail = (error: unknown): void => this.withdraw(flight, faultReason(error));
    try {
      step()?.catch(fail);
    } catch (error) {
      fail(error);
    }
  }

  private watchAfter(delayMs: number, flight: CommandInFlight): void {
    flight.cancelTimer = this.clock.after(delayMs, () => this.guard(flight, () => this.watch(flight)));
  }

  private obstacleTo(controls: Controls, drive: Drive, def: ObjectDef, command: Command): Obstacle | undefined {
    const { outputs, request, bits } = controls;
    // Signaldesk can hold a block itself, so a block is no reason to send a key that is in doubt.
    const mustGo = command.protective === true && !command.block;
    if (outputs.obstacle(request) === 'withheld') this.steady.makeWayFor(bits, { mustGo, own: drivenBy(drive, def) });
    return outputs.obstacle(request);
  }

  private wordsFor(obstacle: Obstacle, { bits }: Controls, own: readonly ControlRef[]): string {
    return obstacle === 'withheld' ? sharesWith(this.steady.inTheWayOf(bits, own)) : obstacles[obstacle];
  }

  /** What has come to stand in the way of a command since it was accepted. */
  private objection({ command, def, given, extraSteps: extraSteps }: CommandInFlight): string | undefined {
    const { railway } = this.recorder;
    if (command.protective) return undefined;
    return railway.view(def.id)?.integrity === 'ok' || command.whileLost?.(def, railway)
      ? (stateRefusal(command, def, railway, given) ?? extraSteps?.objection())
      : `Integrity is lost at ${nameOf(def)}`;
  }

  private withdraw(flight: CommandInFlight, reason: string): void {
    flight.controls?.outputs.withdraw(flight.controls.request);
    if (flight.controls) this.jointWrites.withdraw(flight.controls);
    this.finish(flight, 'failed', reason);
  }

  private async send(flight: CommandInFlight, stores: readonly Event[] = []): Promise<void> {
    const { recorder } = this;
    const { command, def, given, extraSteps: extraSteps } = flight;
    const { steady } = flight.drive;
    const before = steady && recorder.railway.memory.steadyControls.get(keyOf(def.id, steady.name));
    const event = steady && { type: 'hold' as const, object: def.id, hold: steady.name };
    flight.recordUnsent = event && (() => recorder.record({ ...event, ...before }));
    for (const event of stores) recorder.record(event);
    if (event) recorder.record({ ...event, position: before?.position, wanted: steady.position });
    // A server that took over without knowing of a control would undo it, or send it again. Protection cannot wait for that.
    const [, shared] = await Promise.all([
      recorder.journal.stored(),
      recorder.shared(command.protective ? PROTECTIVE_MS : undefined),
    ]);
    const unshared = shared || command.protective ? undefined : UNSHARED;
    if (!this.flights.has(flight)) return;
    const sent = (): void => flight.report('sent', `${command.label}, ${def.kind === 'route' ? def.id : nameOf(def)}`);
    if (extraSteps) {
      const early = unshared ?? this.objection({ ...flight, extraSteps: undefined });
      if (early) return this.finish(flight, 'refused', early);
      flight.stage = 'preparing';
      sent();
      const failure = (await extraSteps.before()) ?? this.objection(flight);
      if (failure || !this.flights.has(flight))
        return this.finish(flight, 'failed', `${failure}. The signal was not called`);
    }

    // The railway may have changed while the disk was busy: a block, say, put on the route in the meantime.
    const refusal = unshared ?? this.objection(flight);
    const { drive } = flight;
    flight.stage = 'sending';
    const unfit =
      !refusal &&
      drive.master &&
      def.kind === 'mastership' &&
      this.field.link(def.link).makeMaster(drive.master, given.user.name);
    if (unfit) return this.finish(flight, 'refused', unfit);
    if (!refusal && !extraSteps && !flight.gathers) sent();
    const result = refusal ? 'unsent' : await this.deliver(flight);
    const delivery = result === 'alone' ? 'unsent' : result;

    if (event && delivery === 'unknown') this.steady.doubt({ def, name: steady.name });
    else if (delivery === 'unsent') flight.recordUnsent?.();
    else if (event) {
      this.steady.given({ def, name: steady.name });
      recorder.record({ ...event, position: steady.position });
    }
    if (refusal) return this.finish(flight, 'refused', refusal);
    if (flight.gathers && flight.controls && delivery === 'unsent') {
      const others = this.steady.inTheWayOf(flight.controls.bits, drivenBy(drive, def));
      const late = `It had to go together with ${others}, which was not given in time. Give them all again`;
      const why = this.objection(flight) ?? (result === 'alone' ? late : undefined);
      if (why) return this.finish(flight, 'failed', `It was not sent. ${why}`);
    }
    this.delivered(flight, delivery, drive.second ? 'between' : 'watching');
  }

  private async deliver(flight: CommandInFlight): Promise<JointDelivery> {
    const { controls, command, def } = flight;
    const [ref] = drivenBy(flight.drive, def);
    if (!controls) return 'delivered';
    if (!flight.gathers || !ref) return controls.outputs.send(controls.request);
    const wanted = (): boolean => !this.objection(flight);
    const others = this.steady.inTheWayOf(controls.bits, [ref]);
    const delivery = this.jointWrites.send({ ref, controls, wanted });
    const waits =
      this.jointWrites.has(controls) &&
      `, is at the server, waiting to go together with ${others}: give that within ${GATHER_MS / 1000} s`;
    flight.report('sent', `${command.label}, ${nameOf(def)}${waits || ''}`);
    return delivery;
  }

  private delivered(flight: CommandInFlight, delivery: Delivery, stage: CommandInFlight['stage']): void {
    if (delivery !== 'delivered') return this.finish(flight, 'failed', undelivered[delivery]);
    flight.stage = stage;
    flight.deliveredMs = this.clock.monotonicMs();
    this.watch(flight);
  }

  /** Sends the second pulse of a command, once the first has ended and has been seen to take effect. */
  private sendSecond(flight: CommandInFlight, step: NonNullable<Drive['second']>): void {
    const { railway } = this.recorder;
    const first = must(flight.controls, 'controls');
    const waitedMs = this.clock.monotonicMs() - flight.deliveredMs;
    const obstacle = first.outputs.obstacle(first.request);
    flight.cancelTimer?.();
    const objection = obstacle === 'offline' ? obstacles.offline : this.objection(flight);
    if (objection) return this.finish(flight, 'failed', objection);
    if (obstacle || !step.ready(railway)) {
      if (waitedMs > (first.request.pulse?.pulseMs ?? 0) + railway.site.timing.commandMs)
        return this.finish(flight, 'failed', step.unready);
      return this.watchAfter(LOOK_MS, flight);
    }
    const second = must(
      controlsFor(this.recorder.railway, this.field, { pulse: step.pulse }, flight.def, flight.command),
      'controls',
    );
    const barred = this.obstacleTo(second, {}, flight.def, flight.command);
    if (barred) return this.finish(flight, 'failed', this.wordsFor(barred, second, []));
    flight.stage = 'sending';
    flight.controls = second;
    this.guard(flight, async () => this.delivered(flight, await second.outputs.send(second.request), 'watching'));
  }

  private watch(flight: CommandInFlight): void {
    if (!this.flights.has(flight)) return;
    if (flight.stage === 'between' && flight.drive.second) return this.sendSecond(flight, flight.drive.second);
    if (flight.stage !== 'watching') return;
    const { railway } = this.recorder;
    const { command, def } = flight;
    flight.cancelTimer?.();
    if (flight.controls && railway.view(def.id)?.integrity !== 'ok') {
      return this.finish(flight, 'failed', `Integrity was lost at ${nameOf(def)} before the outcome was seen`);
    }
    const progress = command.progress(def, railway, flight.drive, flight.given);
    if ('done' in progress) return this.guard(flight, () => this.confirm(flight, progress.done));
    const leftMs = flight.deliveredMs + railway.site.timing[progress.limit] - this.clock.monotonicMs();
    if (leftMs <= 0) this.finish(flight, 'failed', progress.waitingFor);
    else this.watchAfter(leftMs, flight);
  }

  private async confirm(flight: CommandInFlight, text: string): Promise<void> {
    const { command, def, given } = flight;
    flight.stage = 'confirming';
    if (flight.controls) {
      const related =
        def.kind === 'route' ? def.tracks : this.recorder.railway.network.routesOver(def.id).map(({ id }) => id);
      await within(this.clock, REFRESH_MS, this.field.refresh([def.id, ...related]), undefined);
    }
    if (!this.flights.has(flight)) return;
    const records = command.records?.(def, this.recorder.railway, given);
    if (records) this.recorder.record(records);
    this.finish(flight, 'confirmed', text);
  }

  private finish(flight: CommandInFlight, status: Outcome['status'], reason: string): void {
    if (!this.flights.delete(flight)) return;
    flight.cancelTimer?.();
    if (this.jointWrites.drop(flight.controls)) flight.recordUnsent?.();
    this.showPending(flight.def);
    const stillHeld =
      status === 'failed' &&
      flight.command.block &&
      recordedBlocks(this.recorder.railway.memory).some(({ object }) => object === flight.def.id);
    const text = stillHeld ? `${reason}. Signaldesk holds the block` : reason;
    if (!flight.extraSteps) return flight.report(status, text);
    void flight.extraSteps
      .after()
      .catch((error: unknown) => `. ${faultReason(error)}`)
      .then((more) => flight.report(status, text + more));
  }

  private showPending(def: ObjectDef): void {
    const names = [...this.flights].filter((flight) => flight.def === def).map(({ command }) => command.name);
    this.recorder.setPending(def.id, names);
  }
}
