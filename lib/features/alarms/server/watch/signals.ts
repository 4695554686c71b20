import { reversed } from '../../../../model/network';
import { isFixed } from '../../../../model/objects';
import type { SignalDef, Step, TrackDef } from '../../../../model/objects';
import { dividesLine } from '../../../../model/paths';
import { features } from '../../../../railway/catalogue';
import { keyOf } from '../../../../railway/journal/memory';
import { isOff } from '../../../../railway/kinds/signal';
import { joinedTo, liesAgainst } from '../../../../railway/occupancy';
import { stateOf } from '../../../../railway/picture';
import { append } from '../../../../util/collections';
import { about } from './context';
import type { WatchContext } from './context';

interface Watched {
  def: SignalDef;
  berth: string;
  ahead: string;
  /** Undefined while its aspect is not known. */
  off?: boolean;
  /** When it was last seen off or not seen at all, and last being put back on purpose. */
  offMs: number;
  orderedMs: number;
}

/** Notices a signal passed at danger, one that goes back in front of a train, and one at which a train waits long. */
export class SignalWatch {
  private readonly signals = new Map<string, Watched>();
  private readonly entering = new Map<string, Watched[]>();
  private readonly leaving = new Map<string, Watched[]>();

  constructor(
    private readonly context: WatchContext,
    private readonly isUntrue: (track: string) => boolean,
    private readonly waitingMs: number,
  ) {
    const { network } = context.picture;
    for (const def of network.all('signal')) {
      if (isFixed(def) || def.approach === undefined || def.ahead === undefined) continue;
      const [berth, ahead] = [network.leg(def.approach).track, network.leg(def.ahead).track];
      const watched = { def, berth, ahead, offMs: -Infinity, orderedMs: -Infinity };
      this.signals.set(def.id, watched);
      append(this.entering, ahead, watched);
      append(this.leaving, berth, watched);
    }
  }

  /** Notes that these signals are being put back by a command. */
  ordered(ids: readonly string[]): void {
    for (const watched of ids.flatMap((id) => this.signals.get(id) ?? [])) watched.orderedMs = this.context.nowMs();
  }

  examined({ id }: SignalDef): void {
    const watched = this.signals.get(id);
    const aspect = stateOf(this.context.picture, 'signal', id)?.aspect;
    if (!watched || aspect === 'changing') return;
    const [was, atMs] = [watched.off, this.context.nowMs()];
    watched.off = aspect === undefined || aspect === 'invalid' ? undefined : isOff(aspect);
    if (was !== false) watched.offMs = atMs;
    if (was && watched.off === false) this.putBack(watched, atMs);
    this.berthChanged(watched.berth);
  }

  berthChanged(track: string): void {
    const { occupancy, picture, alarms } = this.context;
    const [berth, all] = [occupancy.of(track), this.leaving.get(track) ?? []];
    for (const { def, ahead, off } of all) {
      // Which way a train faces is known only from how it came, and one that was never seen to come may be stabled.
      const arrived = berth?.occupied && berth.from !== undefined && berth.from !== ahead && !this.isUntrue(track);
      const held = arrived && !picture.network.get('track', track).siding && all.every((each) => !each.off);
      const minutes =
        this.waitingMs < 120_000 ? `${this.waitingMs / 1000} s` : `${Math.floor(this.waitingMs / 60_000)} minutes`;
      const text = about(
        def,
        'low',
        ` has had a train waiting for ${minutes}`,
        'Set its route, or speak to the driver.',
      );
      alarms.set(
        keyOf(def.id, 'waiting'),
        berth && off !== undefined ? Boolean(held) : undefined,
        text,
        this.waitingMs,
        ['signaller'],
      );
    }
  }

  /** A track has become occupied. Returns a judgement, to be made shortly, of whether that was by passing a signal at stop, if any leads into it. */
  entered(def: TrackDef): (() => boolean) | undefined {
    if (!this.entering.has(def.id)) return undefined;
    const { occupancy, picture, alarms } = this.context;
    const atMs = this.context.nowMs();
    const joined = joinedTo(def, picture);
    const locked = stateOf(picture, 'track', def.id)?.locking === 'route';
    const atStop = ({ off, offMs }: Watched): boolean => off === false && offMs < atMs - occupancy.marginMs;
    const stood = ({ berth }: Watched): boolean => {
      const { from, occupiedMs = Infinity } = occupancy.of(berth) ?? {};
      const earlier = from === undefined ? occupiedMs < atMs - occupancy.marginMs : occupiedMs <= atMs;
      return occupancy.heldSince(berth, atMs) && earlier && !(from === def.id && occupiedMs === atMs);
    };
    const suspects = (this.entering.get(def.id) ?? []).filter(stood);
    return () => {
      const barred = (this.entering.get(def.id) ?? []).filter(atStop).map(({ berth }) => berth);
      // With no route set for it, a train next door counts only if it was seen to be coming this way.
      const coming = (id: string): boolean => {
        const { from, occupiedMs = -Infinity } = occupancy.of(id) ?? {};
        const signalled = (this.entering.get(def.id) ?? []).some(({ berth }) => berth === id);
        return locked || signalled || (from === undefined ? occupiedMs >= atMs - occupancy.marginMs : from !== def.id);
      };
      const otherWayIn = joined.some(
        (id) => !barred.includes(id) && (!occupancy.of(id) || (occupancy.heldSince(id, atMs) && coming(id))),
      );
      const passed = otherWayIn ? [] : suspects.filter(atStop);
      const likely = passed.filter(({ berth }) => joined.includes(berth));
      for (const { def: signal } of likely.length > 0 ? likely : passed) {
        const advice = 'Stop every train that it could meet, and speak to the driver.';
        alarms.flash(keyOf(signal.id, 'passed'), about(signal, 'high', ' may have been passed at danger', advice));
      }
      return passed.length > 0;
    };
  }

  private putBack(watched: Watched, atMs: number): void {
    const { occupancy, picture, alarms } = this.context;
    const { def, berth, ahead } = watched;
    const approach = this.approachOf(watched);
    const facing = (track: string, index: number): boolean => {
      const known = occupancy.of(track);
      return known?.occupied === true && known.from !== (approach[index - 1] ?? ahead) && !this.isUntrue(track);
    };
    const train = approach.find(facing);
    if (train === undefined) return;
    this.context.shortly(() => {
      const beyond = occupancy.of(ahead);
      const passing = !beyond || (occupancy.heldSince(berth, atMs) && occupancy.heldSince(ahead, atMs));
      const meant =
        watched.orderedMs >= atMs - occupancy.marginMs ||
        features().some((feature) => feature.putsSignalsOn?.(def.interlocking, picture));
      if (passing || meant) return;
      const advice = 'The driver may have seen it go back, and may not be able to stop. Speak to the driver.';
      alarms.flash(
        keyOf(def.id, 'put-back'),
        about(def, 'high', ` went to stop in front of a train on ${train}`, advice),
      );
    });
  }

  /** The tracks from its berth back to the signal in rear, as the points lie. */
  private approachOf({ def }: Watched): string[] {
    const { picture } = this.context;
    const { network } = picture;
    const steps = new Set<Step>(def.approach === undefined ? [] : [reversed(def.approach)]);
    for (const back of steps) {
      const way = network.onward(back).find((each) => !liesAgainst(each, picture));
      const rear = way && network.signalAtEnd(reversed(way.step));
      if (way && !(rear && (dividesLine(rear) || !this.signals.get(rear.id)?.off))) steps.add(way.step);
    }
    return network.tracksOf([...steps]);
  }
}
