import type { BerthDef } from '../../model/describer';
import type { AlarmRaiser } from '../../railway/alarms/raiser';
import type { Cancel, Clock } from '../../util/time/clock';
import type { Berths } from './berths';
import { DESCRIBER } from './events';
import { NO_POSITION } from './stray-alarms';
import type { Position } from './wire';

/** A reported position wanders, so a train stays in its berth until it is this far outside. */
const SLACK_M = 10;

/** Steps descriptions through berths that are bounded by position, as a moving-block system reports its trains. */
export class Positions {
  private readonly spans: BerthDef[];
  private readonly silences = new Map<string, Cancel>();

  constructor(
    defs: readonly BerthDef[],
    private readonly berths: Berths,
    private readonly alarms: Pick<AlarmRaiser, 'set'>,
    private readonly reportMs: number,
    private readonly clock: Clock,
  ) {
    this.spans = defs.filter(({ span }) => span);
  }

  get lines(): string[] {
    return [...new Set(this.spans.flatMap(({ span }) => span?.line ?? []))];
  }

  /** No position is known after a restart. */
  start(): void {
    for (const id of this.spans.flatMap((def) => this.berths.queueAt(def.id))) {
      const unit = this.berths.held(id)?.unit;
      if (unit === undefined || this.berths.doubtOf(id) === NO_POSITION) continue;
      this.berths.doubt(id, 'its position has not been reported since the server started');
      this.awaitReport(unit);
    }
  }

  stop(): void {
    for (const cancel of this.silences.values()) cancel();
  }

  report({ train: unit, line, metres = NaN }: Position): void {
    const { berths } = this;
    const within = ({ span }: BerthDef, slackM: number): boolean =>
      span?.line === line && span !== undefined && span.fromM - slackM <= metres && metres < span.toM + slackM;
    const out = berths.find((held) => held.unit === unit);
    const [held, now] = [berths.held(out), this.spans.find(({ id }) => berths.queueAt(id).includes(out ?? ''))];
    const next = now && within(now, SLACK_M) ? now : this.spans.find((def) => within(def, 0));
    this.silences.get(unit)?.();
    this.silences.delete(unit);
    // Once it has stepped on to track sections, it is theirs to step.
    if (held && !now) return;
    if (line !== undefined) this.awaitReport(unit);
    let full: string | undefined;
    if (held && out !== undefined) {
      // With no room ahead, as when two trains close up, it waits where it is.
      const room =
        next !== now && next && berths.queueAt(next.id).some((id) => !berths.held(id) || !berths.held(id)?.unit);
      if (room || line === undefined)
        berths.move('step', { out, into: next?.id, description: held.description, by: DESCRIBER });
      else
        berths.doubt(out, next === now ? undefined : 'it is reported outside this berth, with no other to step into');
    } else if (next) {
      const queue = berths.queueAt(next.id);
      const unclaimed = queue.find((id) => berths.held(id) && !berths.held(id)?.unit);
      if (unclaimed !== undefined) berths.doubt(unclaimed, undefined, unit);
      else if (queue.some((id) => !berths.held(id))) berths.placeholder(next.id, unit);
      else full = next.id;
    }
    this.alarmUnshown(unit, full);
  }

  private awaitReport(unit: string): void {
    this.silences.set(
      unit,
      this.clock.after(this.reportMs, () => this.silent(unit)),
    );
  }

  private silent(unit: string): void {
    this.silences.delete(unit);
    this.alarmUnshown(unit, undefined);
    const id = this.berths.find(
      (held, at) => held.unit === unit && this.spans.some((def) => this.berths.queueAt(def.id).includes(at)),
    );
    if (id !== undefined) this.berths.doubt(id, NO_POSITION);
  }

  /** It stands while a train is reported in a berth that is `full`. */
  private alarmUnshown(unit: string, full: string | undefined): void {
    const text = {
      object: null,
      priority: 'medium',
      message: `Train ${unit} is reported in berth ${full}, which has no room to show it`,
      advice: 'Find out where the train is.',
    } as const;
    this.alarms.set(`unshown:${unit}`, full !== undefined, text, 0, ['signaller']);
  }
}
