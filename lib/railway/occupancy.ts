/** When each track was last occupied and cleared, and from which side. It is all that is known of where trains are. */
import { ByObject } from '../model/by-object';
import { reversed } from '../model/network';
import type { Step, TrackDef } from '../model/objects';
import { stateOf } from './picture';
import type { Picture } from './picture';
import { unique } from '../util/collections';

export interface Occupation {
  occupied: boolean;
  /** Each is -Infinity where it was not seen to happen. */
  occupiedMs: number;
  clearedMs: number;
  /** The neighbour that was occupied when it last became so. */
  from?: string;
}

/** Whether points are detected against a way. Where they are not detected at all, either way is possible. */
export function liesAgainst({ points }: { points?: { id: string; lie: string } }, picture: Picture): boolean {
  const lie = points && stateOf(picture, 'points', points.id)?.lie;
  return (lie === 'normal' || lie === 'reverse') && lie !== points?.lie;
}

/** Whether a train that enters a section by this step can get through it, as the points lie. */
function leadsThrough(step: Step, picture: Picture, seen = new Set<Step>()): boolean {
  const { network } = picture;
  const ways = network.onward(step);
  if (seen.has(step) || ways.length === 0) return true;
  seen.add(step);
  return ways.some(
    (way) =>
      !liesAgainst(way, picture) &&
      (network.leg(way.step).track !== network.leg(step).track || leadsThrough(way.step, picture, seen)),
  );
}

/** The sections to which a train on this one could move next, as the points lie. */
export function joinedTo(def: TrackDef, picture: Picture): readonly string[] {
  const [{ id, legs }, { network }] = [def, picture];
  const { plain, beside } = network.surroundings(def);
  if (plain) return beside;
  return unique(
    legs
      .flatMap((leg) => [leg * 2, leg * 2 + 1])
      .flatMap((step) =>
        network.onward(step).flatMap((way) => {
          const { track } = network.leg(way.step);
          const joined =
            track !== id &&
            !liesAgainst(way, picture) &&
            leadsThrough(way.step, picture) &&
            leadsThrough(reversed(step), picture);
          return joined ? track : [];
        }),
      ),
  );
}

/** As a track is first seen. Every track starts with one of these, and neither is ever changed. */
const [FOUND_CLEAR, FOUND_OCCUPIED] = [false, true].map((occupied): Occupation =>
  Object.freeze({ occupied, occupiedMs: -Infinity, clearedMs: -Infinity, from: undefined }),
);

export class Occupancy {
  private readonly tracks: ByObject<Occupation>;

  /** `marginMs` is how far apart two changes may be reported that happened together. */
  constructor(
    private readonly picture: Picture,
    readonly marginMs: number,
  ) {
    this.tracks = new ByObject(picture.network);
  }

  /** Undefined while its integrity is lost. */
  of(track: string | undefined): Occupation | undefined {
    return this.tracks.get(track ?? '');
  }

  /** Whether a track is occupied, or was within the margin before a moment. */
  heldSince(track: string | undefined, ms: number): boolean {
    const known = this.of(track);
    return known !== undefined && (known.occupied || known.clearedMs >= ms - this.marginMs);
  }

  /** Takes in the tracks of one message. Returns those that were seen to change. */
  take(defs: readonly TrackDef[], nowMs: number): TrackDef[] {
    const changed = defs.filter(({ id }) => {
      const was = this.tracks.get(id);
      const occupied = stateOf(this.picture, 'track', id)?.occupied;
      if (occupied === undefined) this.tracks.set(id, undefined);
      else if (!was) this.tracks.set(id, occupied ? FOUND_OCCUPIED : FOUND_CLEAR);
      else if (occupied !== was.occupied)
        this.tracks.set(
          id,
          occupied
            ? { occupied, occupiedMs: nowMs, clearedMs: was.clearedMs, from: undefined }
            : { occupied, occupiedMs: was.occupiedMs, clearedMs: nowMs, from: was.from },
        );
      return was !== undefined && occupied !== undefined && occupied !== was.occupied;
    });
    if (changed.length === 0) return changed;
    // A fast train may enter several short tracks between two polls, each from the one before.
    const open = new Set(changed.filter(({ id }) => this.of(id)?.occupied));
    const openIds = new Set<string>();
    for (const { id } of open) openIds.add(id);
    for (let size = -1; size !== open.size;) {
      size = open.size;
      for (const def of open) {
        const from = this.source(
          def,
          joinedTo(def, this.picture).filter((id) => !openIds.has(id) && this.heldSince(id, nowMs)),
        );
        const own = this.of(def.id);
        if (!from || !own) continue;
        own.from = from;
        open.delete(def);
        openIds.delete(def.id);
      }
    }
    return changed;
  }

  /** Of two occupied neighbours, the train did not come from one whose own train came from here. */
  private source({ id }: TrackDef, held: readonly string[]): string | undefined {
    if (held.length < 2) return held[0];
    const rank = (track: string): number => Number(this.of(track)?.from === id) * 2 + Number(!this.of(track)?.occupied);
    const latest = (track: string): number => Math.max(0, this.of(track)?.occupiedMs ?? 0);
    return held.toSorted((a, b) => rank(a) - rank(b) || latest(b) - latest(a))[0];
  }
}
