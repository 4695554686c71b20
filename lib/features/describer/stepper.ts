import type { DescriberSettings, StepRule } from '../../model/describer';
import { reversed } from '../../model/network';
import type { ObjectDef, TrackDef } from '../../model/objects';
import { isOff } from '../../railway/kinds/signal';
import { joinedTo, liesAgainst, Occupancy } from '../../railway/occupancy';
import { stateOf } from '../../railway/picture';
import type { Picture } from '../../railway/picture';
import { groupBy } from '../../util/collections';
import type { Cancel, Clock } from '../../util/time/clock';
import { isPlaceholder } from './berths';
import type { Berths } from './berths';
import { DESCRIBER } from './events';

/** A train that may be passing from one berth to the next. */
interface Passage {
  rules: StepRule[];
  /** The track that it entered, the one that it came from, and when. */
  track: string;
  after: string | undefined;
  ms: number;
  /** Its signal was off for it. */
  authorised: boolean;
  /** The routes that were set at the time. */
  routes: string[];
  /** `confirmMs` has gone by since the last thing happened. */
  lasted: boolean;
  cancel?: Cancel;
  /** It has been stepped on the strength of one track, and is stepped back if that proves false. */
  stepped?: { out: string; train: number };
}

/**
 * Steps descriptions from indications. One track is not believed until it has stayed occupied, since it may be flickering;
 * the next track being entered, or the last one being left, settles the matter at once.
 */
export class Stepper {
  readonly occupancy: Occupancy;
  private readonly entering: Map<string, StepRule[]>;
  private readonly leaving: Map<string | undefined, StepRule[]>;
  private readonly passages = new Map<string, Passage>();
  /** When each signal that is now at stop was last off. */
  private readonly offMs = new Map<string, number>();

  constructor(
    private readonly picture: Picture,
    private readonly berths: Berths,
    private readonly settings: DescriberSettings,
    marginMs: number,
    private readonly clock: Clock,
    /** Called before a description steps into a berth, which may let go of one whose train has left the railway. */
    private readonly makeRoom: (berth: string) => void,
  ) {
    this.occupancy = new Occupancy(picture, marginMs);
    this.entering = groupBy(settings.steps, ({ track }) => track);
    this.leaving = groupBy(settings.steps, ({ after }) => after);
  }

  examine(defs: readonly ObjectDef[]): TrackDef[] {
    const nowMs = this.clock.monotonicMs();
    for (const { id } of defs.filter(({ kind }) => kind === 'signal')) {
      const aspect = stateOf(this.picture, 'signal', id)?.aspect;
      if (aspect && isOff(aspect)) this.offMs.set(id, Infinity);
      else if (this.offMs.get(id) === Infinity) this.offMs.set(id, nowMs);
    }
    const tracks = defs.filter((def) => def.kind === 'track');
    for (const def of this.occupancy.take(tracks, nowMs)) {
      if (this.occupancy.of(def.id)?.occupied) this.begin(this.entering.get(def.id) ?? [], nowMs);
      else
        this.begin(
          (this.leaving.get(def.id) ?? []).filter((rule) => this.enteredUnseen(rule, def)),
          nowMs,
        );
      for (const passage of this.passages.values())
        if (passage.after === def.id && !this.occupancy.of(def.id)?.occupied) this.wait(passage);
    }
    if (tracks.length > 0) for (const from of [...this.passages.keys()]) this.judge(from);
    return tracks;
  }

  /** Whether a train may be on its way out of a berth. */
  isPassing(from: string): boolean {
    return this.passages.has(from);
  }

  stop(): void {
    for (const { cancel } of this.passages.values()) cancel?.();
  }

  /** A track that was occupied already shows no train entering it. The berth clearing, with the train nowhere else, does. */
  private enteredUnseen({ from, track }: StepRule, berth: TrackDef): boolean {
    const [own, ahead] = [this.occupancy.of(berth.id), this.occupancy.of(track)];
    const joined = joinedTo(berth, this.picture);
    if (
      !own ||
      !ahead?.occupied ||
      ahead.occupiedMs >= own.occupiedMs ||
      (own.from === track && ahead.from !== undefined) ||
      !this.berths.held(from)
    )
      return false;
    return (
      joined.includes(track) &&
      !joined.some((id) => id !== track && this.occupancy.of(id)?.occupied && this.occupancy.of(id)?.from === berth.id)
    );
  }

  private begin(rules: readonly StepRule[], ms: number): void {
    for (const [from, own] of groupBy(rules, (rule) => rule.from)) {
      const [first] = own;
      if (!first) continue;
      const off = (signal: string | undefined): boolean =>
        signal === undefined || (this.offMs.get(signal) ?? -Infinity) >= ms - this.occupancy.marginMs;
      const routes = own.flatMap((rule) => rule.routes).filter((id) => stateOf(this.picture, 'route', id)?.set);
      const met = own.filter(
        (rule) => !rule.listed || (off(rule.signal) && rule.routes.every((id) => routes.includes(id))),
      );
      if (met.length === 0) continue;
      this.end(from);
      const passage = {
        rules: met,
        track: first.track,
        after: first.after,
        ms,
        authorised: met.some(({ signal }) => off(signal)),
        routes,
        lasted: false,
      };
      this.passages.set(from, passage);
      this.wait(passage);
    }
  }

  private wait(passage: Passage): void {
    passage.cancel?.();
    passage.lasted = false;
    passage.cancel = this.clock.after(this.settings.confirmMs, () => {
      passage.lasted = true;
      this.judge(passage.rules[0]?.from ?? '');
    });
  }

  private end(from: string): void {
    this.passages.get(from)?.cancel?.();
    this.passages.delete(from);
  }

  /** The way that the points lie; or where they are not all detected, the way that a route was set. */
  private wayOf({ rules, routes }: Passage): StepRule | undefined {
    const possible = rules.filter(({ points }) => !points.some((each) => liesAgainst({ points: each }, this.picture)));
    const entered = (rule: StepRule): number =>
      rule.beyond.filter((id) => this.occupancy.of(id)?.occupied && this.occupancy.of(id)?.from).length;
    const routed = possible.filter((rule) => rule.routes.some((id) => routes.includes(id)));
    const [best, next] = (routed.length > 0 ? routed : possible).toSorted((a, b) => entered(b) - entered(a));
    const agreed = !next || possible.every(({ to }) => to === best?.to) || (best && entered(best) > entered(next));
    return agreed ? best : undefined;
  }

  /** `pressed` says that the next thing is about to happen, which could not unless this had. */
  private judge(from: string, pressed = false): void {
    const passage = this.passages.get(from);
    if (!passage) return;
    const { occupancy } = this;
    const { track, after, ms, authorised, lasted, stepped } = passage;
    const [entered, left] = [occupancy.of(track), occupancy.of(after)];
    if (!entered || (after !== undefined && !left)) return this.end(from);
    const rule = this.wayOf(passage);
    const unseen = entered.occupiedMs < ms;
    // Stations report at different moments, so with the signal off, the two tracks may come in either order.
    const near =
      !left ||
      (authorised
        ? occupancy.heldSince(after, ms) && left.occupiedMs <= ms + occupancy.marginMs
        : unseen || entered.from === after);
    const vacated = left !== undefined && left.clearedMs >= ms && (authorised || !left.occupied);
    const onward = rule?.beyond.some((id) => {
      const { occupiedMs = -Infinity, from: source = '' } = occupancy.of(id) ?? {};
      return occupiedMs > ms && (source === track || rule.beyond.includes(source));
    });
    const certain =
      near && (onward || (vacated && ((authorised && !unseen) || lasted || pressed || !entered.occupied)));
    if (rule && certain) {
      this.end(from);
      // Tracks that all fail at once, as with their power, pick up again one by one. No train did that.
      return void (stepped ?? this.step(rule, !left || left.occupiedMs !== ms));
    }
    if (!entered.occupied) {
      this.end(from);
      const [out, into] = [this.berths.find(({ train }) => train === stepped?.train), stepped?.out];
      const held = this.berths.held(out);
      if (held && !this.berths.held(into))
        this.berths.move('return', { out, into, description: held.description, by: DESCRIBER });
    } else if (
      rule?.to !== undefined &&
      near &&
      authorised &&
      lasted &&
      !stepped &&
      !unseen &&
      left?.occupiedMs !== ms &&
      !this.failedTogether(rule.beyond, ms) &&
      !this.berths.held(rule.to)
    ) {
      passage.stepped = this.step(rule, false);
    }
  }

  /** Whether all of these were occupied at that same moment, as when their power fails. A train can reach one short track so. */
  private failedTogether(tracks: readonly string[], ms: number): boolean {
    return tracks.length > 0 && tracks.every((id) => this.occupancy.of(id)?.occupiedMs === ms);
  }

  private step({ from, to }: StepRule, surelyTrain: boolean): Passage['stepped'] {
    const { berths } = this;
    if (!berths.held(from))
      for (const [other, passage] of this.passages) if (this.wayOf(passage)?.to === from) this.judge(other, true);
    if (to !== undefined && berths.held(to)) this.judge(to, true);
    const out = berths.held(from) ? from : this.turnedBack(from);
    const held = berths.held(out);
    if (to !== undefined) this.makeRoom(to);
    if (held && out !== undefined) {
      berths.move('step', { out, into: to, description: held.description, by: DESCRIBER });
      return { out, train: held.train };
    }
    if (!surelyTrain || to === undefined) return undefined;
    const ahead = berths.held(to);
    // A placeholder that a neighbour has put ahead of its train is that train's, as a real description would be.
    if (ahead && !ahead.stepped && isPlaceholder(ahead.description))
      berths.write({ how: 'step', out: to, into: to, description: ahead.description, by: DESCRIBER });
    else berths.placeholder(to);
    return undefined;
  }

  /** A train that has changed ends left its description at the signal that it had been running towards. */
  private turnedBack(from: string): string | undefined {
    const { picture, berths, occupancy } = this;
    const { network } = picture;
    const approach = network.findOf('signal', berths.def(from)?.signal ?? '')?.approach;
    const steps = new Set(approach === undefined ? [] : [reversed(approach)]);
    let joined = true;
    for (const back of steps) {
      const occupied = occupancy.of(network.leg(back).track)?.occupied === true;
      joined &&= occupied || steps.size === 1;
      const facing = network.signalAtEnd(back);
      const berth = berths.def(facing?.id);
      const last = berth?.signal && berths.queueAt(berth.id).findLast((id) => berths.held(id));
      // Another train may be standing there, unless the line is clear or this one reaches all the way back.
      if (last) return (joined || !occupied) && (!berth.source || berth.handover) ? last : undefined;
      const way = network.onward(back).find((each) => !liesAgainst(each, picture));
      if (way && !(berth && facing?.type !== 'shunt')) steps.add(way.step);
    }
    return undefined;
  }
}
