import type { TrackDef } from '../../../../model/objects';
import { keyOf } from '../../../../railway/journal/memory';
import { stateOf } from '../../../../railway/picture';
import { about } from './context';
import type { WatchContext } from './context';
import { joinedTo } from '../../../../railway/occupancy';

/** Notices a track that is occupied with no train next to it, or that clears with its train nowhere. */
export class SequenceWatch {
  /** The tracks whose occupation is known not to be a moving train's. */
  private readonly untrue = new Set<string>();

  constructor(private readonly context: WatchContext) {}

  isUntrue(track: string): boolean {
    return this.untrue.has(track);
  }

  /** A section whose count has failed has an alarm of its own, and clears with no train. */
  counterChanged(counter: string, track: string): void {
    const state = stateOf(this.context.picture, 'axleCounter', counter);
    if (
      (state?.resetAvailable || state?.ureAvailable || state?.awaitingSweep) &&
      this.context.occupancy.of(track)?.occupied
    )
      this.untrue.add(track);
  }

  /** `explained` says whether another alarm has accounted for its being occupied. */
  changed(def: TrackDef, explained: (() => boolean) | undefined): void {
    const { occupancy, alarms, picture } = this.context;
    const [now, atMs] = [occupancy.of(def.id), this.context.nowMs()];
    const before = joinedTo(def, picture);
    const mayHold = (id: string): boolean => !occupancy.of(id) || occupancy.heldSince(id, atMs);
    // Trains come and go unseen at the edge of the diagram, and are stabled and made up at the end of a line.
    const alone = (): boolean =>
      !picture.network.surroundings(def).isEnd && !before.some(mayHold) && !joinedTo(def, picture).some(mayHold);
    // Nearly every change has its train next to it, and leaves nothing to judge.
    const accompanied = before.some((id) => occupancy.of(id)?.occupied);
    if (now?.occupied) {
      if (accompanied && !explained) return;
      return this.context.shortly(() => {
        if (explained?.() || this.untrue.has(def.id) || !alone()) return;
        this.standing(def, true);
        if (occupancy.of(def.id)?.occupied) this.untrue.add(def.id);
        else this.standing(def, false);
      });
    }
    const train = !this.untrue.delete(def.id) && (now?.from !== undefined || now?.occupiedMs === -Infinity);
    if (!train || accompanied) return;
    this.context.shortly(() => {
      if (!alone()) return;
      const advice = 'A train may be there unseen. Protect it until you know where the train is.';
      alarms.flash(keyOf(def.id, 'cleared-sequence'), about(def, 'high', ' cleared out of sequence', advice));
    });
  }

  examined(def: TrackDef): void {
    if (this.context.occupancy.of(def.id)?.occupied !== false) return;
    this.untrue.delete(def.id);
    if (!this.context.alarms.isQuiet(def.id, 'occupied-sequence')) this.standing(def, false);
  }

  private standing(def: TrackDef, present: boolean): void {
    const advice = 'No train was next to it. Treat it as obstructed until it has been examined.';
    this.context.alarms.set(
      keyOf(def.id, 'occupied-sequence'),
      present,
      about(def, 'high', ' was occupied out of sequence', advice),
    );
  }
}
