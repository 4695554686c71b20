import { restrictionsOf } from '../railway/restrictions';
import type { Recorder } from '../server/core/recorder';
import type { Cancel, Clock } from '../util/time/clock';
import type { ExerciseStatus, SimulationAction, SimulationPort, SimulationStatus } from '../wire/simulation';
import type { AutoSignaller } from './auto-signaller';
import type { SimulatorChild } from './simulator-child';

const LOOK_MS = 100;

/** The demo's way to its simulator. It copies each exercise into the journal as it runs, for the debrief. */
export class Trainer implements SimulationPort {
  private desk: { recorder: Recorder; auto: AutoSignaller } | undefined;
  private journalled = { run: 0, cues: 0, ended: true };
  /** Whether the auto signaller was on until an exercise took over. */
  private autoBefore = false;
  private cancelLook: Cancel | undefined;

  constructor(
    private readonly child: SimulatorChild,
    private readonly clock: Clock,
  ) {}

  start(recorder: Recorder, auto: AutoSignaller): void {
    this.desk = { recorder, auto };
  }

  stop(): void {
    this.desk = undefined;
    this.cancelLook?.();
  }

  async status(): Promise<SimulationStatus> {
    const status = await this.child.call('status');
    if (status.exercise) this.journal(status.exercise);
    return { ...status, autoSignaller: this.desk?.auto.on ?? false };
  }

  async act(action: SimulationAction): Promise<string | undefined> {
    const auto = this.desk?.auto;
    if (!auto) return 'The demo is not running';
    if (action.action === 'auto-signaller') return void (auto.on = action.on);
    // The next action may replace an exercise that has just run out.
    if (!this.journalled.ended) await this.status();
    const leftovers = action.action === 'start-exercise' ? this.leftovers() : [];
    if (leftovers.length > 0) return `First have the signaller take off ${leftovers.join(', ')}`;
    const refusal = await this.child.call('act', action);
    if (!refusal && action.action === 'start-exercise')
      [this.autoBefore, auto.on] = [this.autoBefore || auto.on, false];
    if (!refusal && action.action === 'restart') [auto.on, this.autoBefore] = [auto.on || this.autoBefore, false];
    await this.status();
    return refusal;
  }

  /** What the last trainee left on, which would count against the next. */
  private leftovers(): string[] {
    const railway = this.desk?.recorder.railway;
    return (railway?.objects() ?? []).flatMap((view) => restrictionsOf(view).map((words) => `${view.id} (${words})`));
  }

  private journal({ run, name, title, seed, cues, result, elapsedS }: ExerciseStatus): void {
    const recorder = this.desk?.recorder;
    if (!recorder) return;
    if (run !== this.journalled.run) {
      this.journalled = { run, cues: 0, ended: false };
      recorder.record({ type: 'exercise', stage: 'started', name, title, seed });
    }
    for (const cue of cues.slice(this.journalled.cues)) recorder.record({ type: 'exercise', stage: 'cue', ...cue });
    if (result && !this.journalled.ended)
      recorder.record({ type: 'exercise', stage: 'ended', elapsedS: Math.round(elapsedS), ...result });
    this.journalled = { run, cues: cues.length, ended: result !== undefined };
    this.cancelLook?.();
    if (!result) this.cancelLook = this.clock.after(LOOK_MS, () => void this.status().catch(() => undefined));
  }
}
