import { reversed } from '../../model/network';
import type { EquipmentDef, RouteDef, SignalDef } from '../../model/objects';
import { blockAhead } from '../../model/paths';
import type { Path } from '../../model/paths';
import { Crossing } from './crossing';
import { Gauges } from './gauge';
import type { Interlocking } from './interlocking';
import { diverges, isRepeater, Sequence } from './sequence';
import type { Aspect, WayAhead } from './sequence';
import type { Setting } from './setting';
import type { Trackside } from './trackside';

/** How long a neighbouring interlocking takes to confirm that it has locked its part of a route (6.4). */
const CONFIRMATION_MS = 1000;

/** A way ahead that is set and locked, with the sections that must be clear for the signal to show it. */
interface Authority extends WayAhead {
  tracks: string[];
  /** The route that gives it, which for a signal within a route starts at another. */
  setting?: Setting;
}

/** Which signals are off, and what each shows. */
export class Aspects {
  readonly blocks = new Map<string, Path>();
  /** A road crosses each of its tracks. */
  readonly crossings: { def: EquipmentDef; crossing: Crossing }[] = [];
  /** Tracks at which a half pilot key is out, so that no signal clears to go in by them. */
  readonly unkeyed = new Set<string>();
  readonly gauges: Gauges;
  private readonly signals: readonly SignalDef[];
  private readonly diverging: Set<RouteDef>;
  private readonly sequence: Sequence;
  private off = new Map<string, Authority>();

  constructor(
    private readonly trackside: Trackside,
    private readonly interlocking: Interlocking,
  ) {
    const { network } = trackside;
    const { times } = interlocking;
    this.signals = network.all('signal');
    for (const signal of this.signals) {
      const block = signal.type === 'automatic' && blockAhead(network, signal);
      if (block) this.blocks.set(signal.id, block);
    }
    this.diverging = new Set(network.all('route').filter((route) => diverges(route, network)));
    this.sequence = new Sequence(network, times, ({ id }) => this.off.get(id));
    this.gauges = new Gauges(trackside, interlocking);
    const live = ({ id }: SignalDef): boolean => this.off.has(id) || interlocking.set.get(id)?.approachLocked === true;
    for (const def of network.all('equipment')) {
      for (const track of def.type === 'levelCrossing' ? def.tracks : [])
        this.crossings.push({ def, crossing: new Crossing(track, { trackside, times, live }) });
    }
  }

  step(): void {
    this.gauges.step();
    for (const { crossing } of this.crossings) crossing.step(this.interlocking.nowMs);
    const off = new Map<string, Authority>();
    for (const signal of this.signals) {
      const authority = this.authority(signal);
      if (authority && this.mayShow(signal, authority)) off.set(signal.id, authority);
    }
    // A main signal proves the signals within its route, and a controlled repeater the signal that it repeats.
    for (let size = -1; size !== off.size;) {
      size = off.size;
      for (const [id, { setting }] of off) {
        if (!setting || setting.entered) continue;
        // Only the entrance is approach locked, so a signal within its route must not start a train by itself.
        if (!off.has(setting.def.entrance)) off.delete(id);
        if (setting.def.entrance !== id) continue;
        const proved = [
          ...setting.def.via,
          ...(this.trackside.network.get('signal', id).repeater ? [setting.def.exit] : []),
        ];
        const lit = (each: string): boolean =>
          isRepeater(this.trackside.network.get('signal', each)) ||
          (off.has(each) && !this.trackside.has('lamp', each));
        if (!proved.every(lit)) off.delete(id);
      }
    }
    for (const { setting } of off.values())
      if (setting && off.get(setting.def.entrance)?.setting === setting) setting.approachLocked = true;
    this.off = off;
  }

  of(signal: SignalDef): Aspect {
    return this.sequence.of(signal);
  }

  /** Whether a driver may pass it. This is asked far more often than its colour, and costs less. */
  isOff(signal: SignalDef): boolean {
    return this.off.has(signal.id) || signal.type === 'boundary' || isRepeater(signal);
  }

  /** Whether it is off as part of a main route that reads over it. */
  readOver({ id }: SignalDef): boolean {
    const authority = this.off.get(id);
    return authority?.setting !== undefined && authority.setting.def.entrance !== id && !authority.shunt;
  }

  /** Whether the signal is held at stop only by sections that are waiting for a sweep train. */
  heldForSweep(signal: SignalDef): boolean {
    const occupied = this.authority(signal)?.tracks.filter((track) => this.trackside.occupied(track)) ?? [];
    return (
      occupied.length > 0 && occupied.every((track) => this.trackside.counters.get(track)?.count === 'awaitingSweep')
    );
  }

  private mayShow(signal: SignalDef, { tracks, setting, steps }: Authority): boolean {
    const { trackside, interlocking } = this;
    const wasOff = this.off.has(signal.id);
    const own = setting?.def.entrance === signal.id ? setting : undefined;
    // A shunt signal is replaced by the last wheel, so that a driver at the back of a propelled move does not see it go red.
    if (own?.entered) return own.def.class === 'shunt' && wasOff && own.was.berth && own.was.first;
    if (trackside.inForce('track proving') && tracks.some((track) => trackside.shown(signal.interlocking, track)))
      return false;
    const entering = own && interlocking.planOf(own.def).enters;
    if (entering && own.def.class === 'main' && !interlocking.singleLines.admits(entering)) return false;
    if (own && (!this.gauges.permits(signal, own.def) || this.keyOut(own, steps))) return false;
    // The rest apply at the time of clearing only, so that they never put a signal back in front of a train.
    return (
      wasOff ||
      ((!own || this.approached(signal, own)) && this.crossings.every(({ crossing }) => crossing.permits(signal)))
    );
  }

  /** A half pilot key holds the signals at its own end of the line, and not those at the other (7.3). */
  private keyOut({ def }: Setting, steps: WayAhead['steps']): boolean {
    if (this.unkeyed.size === 0) return false;
    const { enters } = this.interlocking.planOf(def);
    const tracks = this.trackside.network.tracksOf(steps);
    const end = enters?.line.tracks.at(enters.way === 'along' ? 0 : -1);
    return enters ? this.unkeyed.has(end ?? '') : tracks.some((track) => this.unkeyed.has(track));
  }

  /** A route to a signal that has no full overlap clears only once its train has had to slow, unless that signal is off. */
  private approached(signal: SignalDef, { def, berthSinceMs }: Setting): boolean {
    const { network } = this.trackside;
    const { release, times, nowMs } = this.interlocking;
    const berth = network.findOf('track', release.berthOf(signal) ?? '');
    if (
      !berth ||
      def.class !== 'main' ||
      !network.get('signal', def.exit).approachCleared ||
      this.off.get(def.exit)?.shunt === false
    )
      return true;
    return nowMs - (berthSinceMs ?? Infinity) >= times.approachClearS(signal, berth) * 1000;
  }

  private authority(signal: SignalDef): Authority | undefined {
    const { trackside, interlocking } = this;
    const block = this.blocks.get(signal.id);
    const authority = block ? this.automatic(signal, block) : this.controlled(signal);
    if (
      !authority ||
      interlocking.replaced.has(signal.id) ||
      (interlocking.signalsOn.has(signal.interlocking) && (!block || signal.controls.includes('replace'))) ||
      trackside.has('key-switch', signal.id) ||
      !trackside.powered(signal.id)
    )
      return undefined;
    return authority.tracks.some((track) => trackside.unsafe.has(track)) ? undefined : authority;
  }

  private controlled(signal: SignalDef): Authority | undefined {
    const { trackside, interlocking } = this;
    const { network } = trackside;
    if (signal.ahead === undefined) return undefined;
    // A signal within another signal's route clears with that route, and stays clear until the train reaches it.
    const through = interlocking.locks.get(network.leg(signal.ahead).track);
    const setting = interlocking.set.get(signal.id) ?? (through?.def.via.includes(signal.id) ? through : undefined);
    if (!setting || (setting.cancelled && (setting.def.entrance === signal.id || !setting.entered))) return undefined;
    const { def } = setting;
    const { depends } = interlocking.planOf(def);
    const remote = def.tracks.some((track) => trackside.ownerOf(track) !== def.interlocking);
    if (
      !depends.every((id) => trackside.hears(def.interlocking, id)) ||
      (remote && trackside.nowMs - setting.setMs < CONFIRMATION_MS)
    )
      return undefined;

    const steps = def.steps.slice(def.steps.indexOf(signal.ahead));
    const ahead = network.tracksOf(steps);
    const lying = [
      ...def.points.filter(({ id }) => ahead.some((track) => network.get('track', track).points.includes(id))),
      ...setting.overlapPoints,
    ];
    if (trackside.inForce('points detection') && lying.some(({ id, lie }) => trackside.detected(id) !== lie))
      return undefined;
    // A shunt move may be made on to a line that is occupied. What stands there may draw forward without putting the
    // signal back, so then the overlap is proved at the time of clearing only (6.2.3).
    const shunt = def.class === 'shunt';
    const permissive = shunt && ahead.length > 1;
    const overlap = permissive && this.off.has(signal.id) && trackside.occupied(ahead.at(-1) ?? '') ? [] : def.overlap;
    const tracks = [...(permissive ? ahead.slice(0, -1) : ahead), ...network.crossedBy(ahead), ...overlap];
    return { tracks, steps, shunt, setting, diverging: this.diverging.has(def) };
  }

  private automatic(signal: SignalDef, { steps }: Path): Authority | undefined {
    const { locks, blocked, singleLines } = this.interlocking;
    const { network } = this.trackside;
    const tracks = network.tracksOf(steps);
    const crossed = network.crossedBy(tracks);
    const entering = singleLines.enteredBy(steps);
    const opposed =
      (entering && singleLines.opposed(entering)) ||
      steps.some((step) => locks.get(network.leg(step).track)?.def.steps.includes(reversed(step)));
    // A block puts no signal back, but keeps one from clearing again.
    const barred = !this.off.has(signal.id) && [signal.id, ...tracks, ...crossed].some((id) => blocked.has(id));
    if (opposed || barred || crossed.some((track) => locks.has(track))) return undefined;
    return { tracks: [...tracks, ...crossed], steps, shunt: false, diverging: false };
  }
}
