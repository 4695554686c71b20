import { ByObject } from '../../model/by-object';
import type { BerthDef, DescriberSettings, StepRule } from '../../model/describer';
import type { TrackDef } from '../../model/objects';
import { stateOf } from '../../railway/picture';
import type { Railway } from '../../railway/railway';
import { append, groupBy, unique } from '../../util/collections';
import type { Cancel, Clock } from '../../util/time/clock';
import type { Berths } from './berths';

const UNSEEN = 'trains may have moved while they could not be seen';

/** A time in which a train could have left its berth unseen. */
interface Gap {
  /** The occupancy of the tracks nearby when it began, as far as that is known. */
  before: [track: string, occupied: boolean | undefined][];
  cancel: Cancel;
}

/**
 * Puts a description in doubt when a step may have been missed. An occupied berth does not show that it has the same train as
 * before, so only a gap that is too short for one train to take another's place, with no sign of movement, leaves it trusted.
 */
export class Gaps {
  private readonly leaving: Map<string, StepRule[]>;
  /** By track, the berths that cannot be watched without it. */
  private readonly needing = new Map<string, string[]>();
  private readonly lastOccupied: ByObject<boolean>;
  /** By train. */
  private readonly open = new Map<number, Gap>();
  private stopped = false;

  constructor(
    private readonly railway: Railway,
    private readonly berths: Berths,
    private readonly settings: DescriberSettings,
    private readonly clock: Clock,
  ) {
    this.lastOccupied = new ByObject(railway.network);
    this.leaving = groupBy(settings.steps, ({ from }) => from);
    for (const { id } of railway.site.berths)
      for (const track of railway.parts.berths.tracksOf(id)) append(this.needing, track, id);
    berths.onChange(({ how, into }, moved) => {
      // One that is given by hand was right at that moment.
      const byHand = how === 'interpose' || how === 'replace';
      if (moved && (byHand || into === undefined)) this.close(moved.train);
      if (into !== undefined) this.look(into, { fresh: byHand });
    });
  }

  /** The server has not been watching for this long: it was stopped, frozen or asleep, or its journal is an old copy. */
  wasAway(awayMs: number): void {
    // A negative time means that the clock has been set back, and says nothing.
    const long = awayMs < 0 || awayMs >= this.settings.gapMs;
    for (const id of new Set([...this.needing.values()].flat())) {
      if (long) this.doubt(id);
      else this.look(id, { awayMs });
    }
  }

  examine(tracks: readonly TrackDef[]): void {
    for (const id of new Set(tracks.flatMap((track) => this.needing.get(track.id) ?? []))) this.look(id);
    for (const { id } of tracks) {
      const occupied = this.isOccupied(id);
      if (occupied !== undefined) this.lastOccupied.set(id, occupied);
    }
  }

  stop(): void {
    this.stopped = true;
    for (const train of this.open.keys()) this.close(train);
  }

  private isOccupied(track: string): boolean | undefined {
    return stateOf(this.railway, 'track', track)?.occupied;
  }

  private look(id: string, { fresh = false, awayMs = 0 } = {}): void {
    const held = this.berths.held(id);
    if (!held || this.stopped) return;
    const { train, stepped } = held;
    const [gap, front] = [this.open.get(train), this.railway.parts.berths.fronts.get(id) ?? this.berths.def(id)];
    const unseen = this.railway.parts.berths.tracksOf(id).some((track) => this.isOccupied(track) === undefined);
    if (!front || unseen === (gap !== undefined)) return;
    if (gap) {
      this.close(train);
      const changed = gap.before.some(([track, was]) => was !== undefined && this.isOccupied(track) === !was);
      if (changed || this.seemsToHaveLeft(front, stepped)) this.doubt(id);
      return;
    }
    this.open.set(train, {
      before: fresh ? [] : this.nearby(front).map((track) => [track, this.lastOccupied.get(track)]),
      cancel: this.clock.after(this.settings.gapMs - awayMs, () => {
        this.open.delete(train);
        this.doubt(this.berths.find((each) => each.train === train));
      }),
    });
  }

  private nearby({ id, section }: BerthDef): string[] {
    const ahead = (this.leaving.get(id) ?? []).flatMap(({ track, beyond }) => [track, ...beyond]);
    return unique([...this.railway.parts.berths.tracksOf(id), ...section, ...ahead]);
  }

  /** Judges by the tracks as they are now, since after a restart there is nothing to compare them with. */
  private seemsToHaveLeft({ id, section }: BerthDef, stepped: boolean): boolean {
    const empty = section.length > 0 && section.every((track) => this.isOccupied(track) === false);
    const isAhead = ({ track, to }: StepRule): boolean =>
      this.isOccupied(track) === true ||
      (!this.berths.held(to) && this.isOccupied(this.berths.def(to)?.track ?? '') === true);
    return (empty && stepped) || (this.leaving.get(id) ?? []).some(isAhead);
  }

  private doubt(id: string | undefined): void {
    if (id !== undefined) this.berths.doubtTrain(id, UNSEEN);
  }

  private close(train: number): void {
    this.open.get(train)?.cancel();
    this.open.delete(train);
  }
}
