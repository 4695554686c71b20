import type { MastershipSettings } from '../../model/link-settings';
import type { Clock } from '../../util/time/clock';
import type { Outputs } from '../outputs';
import type { Side } from './side';

const within = (inner: ReadonlySet<unknown>, outer: ReadonlySet<unknown>): boolean =>
  [...inner].every((each) => outer.has(each));

/** Which of two sides is master, and so which is driven. It never changes back just because a side has recovered. */
export class Mastership {
  /** Why the master is the master; undefined until the first changeover. */
  because: string | undefined;
  /** We cannot know what the standby holds at a start, so it is not switched off before the master has it all. */
  private starting: boolean;
  private overlapFromMs: number | undefined;
  private readonly history = new Map<Side, { shortcomings: Set<unknown>; changedMs: number }>();

  constructor(
    public master: Side,
    public standby: Side,
    private readonly stations: readonly number[],
    private readonly settings: MastershipSettings,
    private readonly clock: Clock,
    /** The standby has been master, and is still driven. */
    public retiring: boolean,
    /** The standby may hold levels of ours. One that holds none is sent none. */
    private standbyWritten: boolean,
  ) {
    this.retiring &&= settings.controlsTo === 'master';
    this.starting = settings.controlsTo === 'master' && settings.standbyOutputs === 'off';
    this.assignRoles();
  }

  /** Whether both sides are masters for the moment. */
  get overlap(): boolean {
    return this.retiring && !this.standby.dead;
  }

  /** Whether the master has yet to be given its controls. They wait for any in flight on the other side to end. */
  get takingOver(): boolean {
    return this.outputsOf(this.master).some((outputs) => outputs.connected && !outputs.loaded);
  }

  /** Why the standby should not be made master, if it should not. */
  objection(): string | undefined {
    if (!this.standby.dead && within(this.standby.shortcomings(), this.master.shortcomings())) return undefined;
    return [...this.standby.faults(), ...this.standby.warnings().refusals].join('; ') || 'it has not answered yet';
  }

  changeOver(because: string): void {
    [this.master, this.standby] = [this.standby, this.master];
    this.because = because;
    this.standbyWritten = true;
    this.retiring = this.settings.controlsTo === 'master';
    this.overlapFromMs = undefined;
    this.assignRoles();
  }

  /** While the sides are `doubtful`, the one that looks better may be the one that has frozen. */
  review(doubtful: boolean): void {
    const nowMs = this.clock.monotonicMs();
    const [master, standby] = [this.note(this.master, nowMs), this.note(this.standby, nowMs)];
    const better = !this.master.starting && standby.shortcomings.size < master.shortcomings.size;
    const steady = !doubtful && nowMs - standby.changedMs >= this.settings.settleMs;
    if (better && (this.master.dead || (steady && within(standby.shortcomings, master.shortcomings)))) {
      this.changeOver([...this.master.faults(), ...this.master.warnings().refusals].join('; '));
    }
    if ((this.retiring || this.starting) && this.overlapDone(nowMs)) this.retiring = this.starting = false;
    this.assignRoles();
  }

  /** A side is steady from when its shortcomings last changed. One that has never had a fault is steady already. */
  private note(side: Side, nowMs: number): { shortcomings: Set<unknown>; changedMs: number } {
    const before = this.history.get(side);
    const shortcomings = side.shortcomings();
    const same = before?.shortcomings.size === shortcomings.size && within(shortcomings, before.shortcomings);
    const firstAnswers = (before?.changedMs ?? -Infinity) === -Infinity && side.faults().length === 0;
    const now = { shortcomings, changedMs: same ? before.changedMs : firstAnswers ? -Infinity : nowMs };
    this.history.set(side, now);
    return now;
  }

  private outputsOf({ link }: Side): Outputs[] {
    return this.stations.map((station) => link.outputs(station));
  }

  /** The overlap counts from when the new master holds the controls, not from when it was chosen. */
  private overlapDone(nowMs: number): boolean {
    const { standbyOutputs } = this.settings;
    const off = standbyOutputs === 'off';
    const [taking, leaving] = [this.outputsOf(this.master), this.outputsOf(this.standby)];
    const held = taking.every(
      (outputs, at) =>
        (outputs.driving && outputs.loaded && (!off || outputs.complete)) ||
        (!outputs.connected && !leaving[at]?.connected),
    );
    this.overlapFromMs = held && !this.master.dead ? (this.overlapFromMs ?? nowMs) : undefined;
    if (nowMs - (this.overlapFromMs ?? Infinity) < this.settings.overlapMs) return false;
    // A side that is to be left alone may have failed in the middle of a pulse, so it must first be seen at rest.
    return leaving.every((outputs) => !outputs.pulsing && (standbyOutputs !== 'silent' || outputs.loaded));
  }

  private assignRoles(): void {
    const { controlsTo, standbyOutputs } = this.settings;
    const driven = controlsTo === 'both' || this.retiring || this.starting;
    const resting = standbyOutputs === 'following' && !this.standbyWritten ? 'silent' : standbyOutputs;
    for (const outputs of this.outputsOf(this.master)) outputs.setRole('driving');
    for (const outputs of this.outputsOf(this.standby)) outputs.setRole(driven ? 'driving' : resting);
  }
}
