import { append } from '../../collections';
import type { BerthDef, TrackDef } from '../../site/model';
import type { Cancel, Clock } from '../../time/clock';
import type { AlarmWatch } from '../alarm-watch';
import { stateOf } from '../picture';
import type { Picture } from '../picture';
import { joinedTo } from '../watch/occupancy';
import { DESCRIBER } from './berths';
import type { Berths } from './berths';

const NO_TRAIN = 'no train is detected there';

/** Deals with a description whose train is no longer detected: it has left the railway, or has moved on unseen. */
export class Strays {
  private readonly over = new Map<string, BerthDef[]>();
  /** By berth: the train whose section is clear now, and the last one whose section has been. */
  private readonly waiting = new Map<string, { train: number; cancel: Cancel }>();
  private readonly wasClear = new Map<string, number>();
  private readonly arrivals = new Map<string, { train: number; vanished: boolean }>();

  constructor(
    defs: readonly BerthDef[],
    private readonly picture: Picture,
    private readonly berths: Berths,
    private readonly alarms: Pick<AlarmWatch, 'announce'>,
    private readonly confirmMs: number,
    private readonly clock: Clock,
  ) {
    for (const def of defs)
      if (!def.span && (!def.source || def.handover === 'take'))
        for (const track of def.section) append(this.over, track, def);
    berths.onChange(({ into }) => {
      const def = berths.def(into);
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
    const held = this.berths.held(def.id);
    const clear = held?.stepped && (this.hasVanished(def, held.train) || def.section.every((id) => this.isClear(id)));
    const known = this.waiting.get(def.id);
    if (clear && known?.train === held.train) return;
    known?.cancel();
    this.waiting.delete(def.id);
    if (!clear) return;
    this.wasClear.set(def.id, held.train);
    this.waiting.set(def.id, { train: held.train, cancel: this.clock.after(this.confirmMs, () => this.settle(def)) });
  }

  private settle({ id, ends, signal }: BerthDef): void {
    const held = this.berths.held(id);
    if (!held || held.train !== this.wasClear.get(id)) return;
    const { description } = held;
    if (ends) return void this.berths.move('step', { out: id, description, by: DESCRIBER });
    if (!this.berths.doubt(id, NO_TRAIN)) return;
    const text = {
      object: signal ?? null,
      priority: 'medium',
      message: `${description} is in berth ${id}, but ${NO_TRAIN}`,
      advice: 'Find the train. Cancel this description, and give it to the right berth. Check those ahead of it too.',
    } as const;
    this.alarms.announce(`stray:${id}`, text, ['signaller']);
  }
}
