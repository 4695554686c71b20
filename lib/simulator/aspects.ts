import type { SignalDef } from '../site/model';
import { reversed } from '../site/network';
import { blockAhead } from '../site/paths';
import type { Path } from '../site/paths';
import type { Interlocking } from './interlocking';
import type { Trackside } from './trackside';

export type Aspect = 'red' | 'yellow' | 'green' | 'shunt';

/** A way ahead that is set and locked, with the sections that must be clear for the signal to show it. */
interface Authority {
  tracks: string[];
  exit: SignalDef | undefined;
  shunt: boolean;
}

/** What each signal shows. */
export class Aspects {
  readonly blocks = new Map<string, Path>();
  private readonly signals: SignalDef[];
  private off = new Map<string, Authority>();

  constructor(
    private readonly trackside: Trackside,
    private readonly interlocking: Interlocking,
  ) {
    const { network } = trackside;
    this.signals = network.all('signal');
    for (const signal of this.signals) {
      const block = signal.type === 'automatic' && blockAhead(network, signal);
      if (block) this.blocks.set(signal.id, block);
    }
  }

  step(): void {
    const off = new Map<string, Authority>();
    for (const signal of this.signals) {
      const authority = this.authority(signal);
      if (!authority || authority.tracks.some((track) => this.trackside.occupied(track))) continue;
      off.set(signal.id, authority);
      const setting = this.interlocking.set.get(signal.id);
      if (setting) setting.approachLocked = true;
    }
    this.off = off;
  }

  of(signal: SignalDef): Aspect {
    if (signal.type === 'boundary') return 'green';
    const authority = this.off.get(signal.id);
    if (!authority) return 'red';
    if (authority.shunt || signal.type === 'shunt') return 'shunt';
    const { exit } = authority;
    return !exit || exit.type === 'boundary' || this.off.get(exit.id)?.shunt === false ? 'green' : 'yellow';
  }

  /** Whether the signal is held at stop only by sections that are waiting for a sweep train. */
  heldForSweep(signal: SignalDef): boolean {
    const occupied = this.authority(signal)?.tracks.filter((track) => this.trackside.occupied(track)) ?? [];
    return (
      occupied.length > 0 && occupied.every((track) => this.trackside.counters.get(track)?.count === 'awaitingSweep')
    );
  }

  private authority(signal: SignalDef): Authority | undefined {
    const { trackside, interlocking } = this;
    if (interlocking.replaced.has(signal.id) || trackside.has('key-switch', signal.id)) return undefined;
    const authority = this.wayAhead(signal);
    return authority?.tracks.some((track) => trackside.unsafe.has(track)) ? undefined : authority;
  }

  private wayAhead(signal: SignalDef): Authority | undefined {
    const { network } = this.trackside;
    const block = this.blocks.get(signal.id);
    if (block) return this.automatic(signal, block);
    if (signal.ahead === undefined) return undefined;

    // A signal within another signal's route clears with that route, and stays clear until the train reaches it.
    const through = this.interlocking.locks.get(network.leg(signal.ahead).track);
    const setting =
      this.interlocking.set.get(signal.id) ?? (through?.def.via.includes(signal.id) ? through : undefined);
    if (!setting || (setting.releaseMs !== undefined && this.interlocking.isSet(setting.def))) return undefined;
    const { def } = setting;
    const ahead = network.tracksOf(def.steps.slice(def.steps.indexOf(signal.ahead)));
    const lying = def.points.filter(({ id }) => ahead.some((track) => network.get('track', track).points.includes(id)));
    if (lying.some(({ id, lie }) => this.trackside.detected(id) !== lie)) return undefined;
    // A shunt move may be made onto a line that is occupied.
    const shunt = def.class === 'shunt';
    const proved = shunt && ahead.length > 1 ? ahead.slice(0, -1) : ahead;
    const crossed = network.crossedBy(ahead);
    return { tracks: [...proved, ...crossed, ...def.overlap], exit: network.get('signal', def.exit), shunt };
  }

  private automatic(signal: SignalDef, { steps, exit }: Path): Authority | undefined {
    const { locks, blocked } = this.interlocking;
    const { network } = this.trackside;
    const tracks = network.tracksOf(steps);
    const crossed = network.crossedBy(tracks);
    const opposed = steps.some((step) => locks.get(network.leg(step).track)?.def.steps.includes(reversed(step)));
    // A block puts no signal back, but keeps one from clearing again.
    const barred = !this.off.has(signal.id) && [signal.id, ...tracks, ...crossed].some((id) => blocked.has(id));
    if (opposed || barred || crossed.some((track) => locks.has(track))) return undefined;
    return { tracks: [...tracks, ...crossed], exit, shunt: false };
  }
}
