import type { BerthDef } from '../../model/describer';
import type { TrackDef } from '../../model/objects';
import { joinedTo } from '../../railway/occupancy';
import type { Occupancy } from '../../railway/occupancy';
import { stateOf } from '../../railway/picture';
import type { Picture } from '../../railway/picture';
import { append } from '../../util/collections';
import type { Cancel, Clock } from '../../util/time/clock';
import type { Berths } from './berths';
import { DESCRIBER } from './events';
import { NO_TRAIN } from './stray-alarms';

const WAS_STRAY = 'its train was not detected for a time, so this may be another';

/** Deals with a description whose train is no longer detected: it has left the railway, or has moved on unseen. */
export class Strays {
  private readonly over = new Map<string, BerthDef[]>();
  /** By berth: the train whose section is clear now, and the last one whose section has been. */
  private readonly waiting = new Map<string, { train: number; cancel: Cancel; settled?: true }>();
  private readonly wasClear = new Map<string, number>();
  /** By berth: the train that has been seen in its section, with no loss of integrity since. */
  private readonly inSight = new Map<string, number>();
  private readonly arrivals = new Map<string, { train: number; vanished: boolean }>();

  constructor(
    defs: readonly BerthDef[],
    private readonly picture: Picture,
    private readonly berths: Berths,
    private readonly occupancy: Occupancy,
    private readonly confirmMs: number,
    private readonly clock: Clock,
  ) {
    for (const def of defs)
      if (!def.span && (!def.source || def.handover === 'take'))
        for (const track of def.section) append(this.over, track, def);
    berths.onChange(({ out, into }) => {
      for (const def of [berths.def(out), berths.def(into)])
        if (def && this.over.get(def.section[0] ?? '')?.includes(def)) this.look(def);
    });
  }

  examine(tracks: readonly TrackDef[]): void {
    for (const def of new Set(tracks.flatMap(({ id }) => this.over.get(id) ?? []))) this.look(def);
  }

  /** The next train is coming, so the one that was seen to go from the end of a line has gone. */
  makeRoom(id: string): void {
    const def = this.berths.def(id);
    if (def?.ends && this.wasClear.get(id) === this.berths.held(id)?.train) this.settle(def);
  }

  stop(): void {
    for (const { cancel } of this.waiting.values()) cancel();
  }

  private isClear(track: string): boolean {
    return stateOf(this.picture, 'track', track)?.occupied === false;
  }

  /** Other trains may be using the rest of its section. This one reached the berth's own track, and went on to no other. */
  private hasVanished({ id, track = '', ends }: BerthDef, train: number): boolean {
    const was = this.arrivals.get(id);
    const occupied = stateOf(this.picture, 'track', track)?.occupied;
    if (occupied) this.arrivals.set(id, { train, vanished: false });
    else if (occupied === undefined || was?.train !== train) this.arrivals.delete(id);
    else if (
      was.vanished ||
      // Had it turned back, it would have stepped out through the berth that faces the other way.
      (ends && this.over.get(track)?.some((other) => other.id !== id && other.track === track)) ||
      joinedTo(this.picture.network.get('track', track), this.picture).every((each) => this.isClear(each))
    )
      was.vanished = true;
    else this.arrivals.delete(id);
    return this.arrivals.get(id)?.vanished === true;
  }

  private look(def: BerthDef): void {
    if (this.berths.doubtOf(def.id) === NO_TRAIN) this.lookForTrain(def);
    const held = this.berths.held(def.id);
    const occupied = def.section.map((id) => stateOf(this.picture, 'track', id)?.occupied);
    if (held && occupied.includes(true)) this.inSight.set(def.id, held.train);
    else if (occupied.includes(undefined)) this.inSight.delete(def.id);
    const clear = held?.stepped && (this.hasVanished(def, held.train) || def.section.every((id) => this.isClear(id)));
    const known = this.waiting.get(def.id);
    // Giving a stray another description does not find its train.
    if (clear && known?.train === held.train) return void (known.settled && this.settle(def));
    known?.cancel();
    this.waiting.delete(def.id);
    if (!clear) return;
    this.wasClear.set(def.id, held.train);
    const { train } = held;
    const cancel = this.clock.after(this.confirmMs, () => {
      this.waiting.set(def.id, { train, cancel, settled: true });
      this.settle(def);
    });
    this.waiting.set(def.id, { train, cancel });
  }

  /** A train that reappears from nowhere is the one that vanished. One that runs in, or came unseen, may be another. */
  private lookForTrain({ id, track, section }: BerthDef): void {
    const back = (this.arrivals.get(id)?.vanished ? [track] : section).some((each) => {
      const { occupied, from, occupiedMs = -Infinity } = this.occupancy.of(each) ?? {};
      return occupied && from === undefined && occupiedMs > -Infinity;
    });
    if (back && this.berths.held(id)?.doubt === WAS_STRAY) this.berths.confirm(id);
    if (back || this.occupancy.of(track)?.occupied) this.berths.doubt(id, undefined);
  }

  /** A train that went while it could not be seen may have run on into the area, unless this is the way out of it. */
  private hasLeft({ id, ends, signal }: BerthDef, train: number): boolean {
    const { type, ahead } = this.picture.network.findOf('signal', signal ?? '') ?? {};
    const wayOut = type === 'boundary' || (type !== 'buffer' && ahead === undefined);
    return ends === true && (wayOut || this.inSight.get(id) === train);
  }

  private settle(def: BerthDef): void {
    const { id } = def;
    const held = this.berths.held(id);
    if (!held || held.train !== this.wasClear.get(id)) return;
    const { description } = held;
    if (this.hasLeft(def, held.train)) return void this.berths.move('step', { out: id, description, by: DESCRIBER });
    this.berths.doubt(id, NO_TRAIN);
    this.berths.doubtTrain(id, WAS_STRAY);
  }
}
