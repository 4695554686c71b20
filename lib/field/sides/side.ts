import type { Clock } from '../../util/time/clock';
import type { BitLevels, FieldLink, LinkListener } from '../link';

export const sideIds = ['A', 'B'] as const;
export type SideId = (typeof sideIds)[number];

export interface NamedBit {
  name: string;
  station: number;
  bit: number;
}

/** What some of a station's indications say of the equipment that gives them. */
export interface HealthCheck {
  /** What is wrong when it fails. */
  fault: string;
  /** The stations that hold its bits. */
  stations: readonly number[];
  /** The side that it speaks for, where it is not whichever side reports it. */
  side?: SideId;
  /** The stations of which nothing can be believed unless it passes. */
  condemns: readonly number[];
  /** The single bits that cannot be believed when it fails. The railway knows this too, and acts on it. */
  covers: ReadonlySet<NamedBit>;
  passes: (levelOf: (station: number, bit: number) => boolean | undefined) => boolean;
}

export interface SideSettings {
  stations: readonly number[];
  checks: readonly HealthCheck[];
  /** A station with heartbeat bits is frozen when none of them has changed for `freezeMs`. */
  heartbeats: readonly NamedBit[];
  freezeMs: number;
}

export type StationState = { status: 'starting' | 'up' } | { status: 'failed'; reason: string };

export interface SideChange {
  side: Side;
  station: number;
  changed: BitLevels;
  recall: boolean;
}

export interface SideListener {
  changed(news?: SideChange): void;
  controls(station: number, changed: BitLevels): void;
}

/** One way to a link's stations: what it has heard, and how far that can be believed. */
export class Side {
  readonly link: FieldLink;
  private readonly images = new Map<number, Map<number, boolean>>();
  private readonly answering = new Map<number, StationState & { sinceMs: number }>();
  private readonly refusals = new Map<number, string>();
  /** When each heartbeat last changed, since its station came up. */
  private readonly beats = new Map<NamedBit, number>();

  constructor(
    readonly id: SideId,
    private readonly settings: SideSettings,
    private readonly clock: Clock,
    open: (listener: LinkListener) => FieldLink,
    listener: SideListener,
  ) {
    const answers = (station: number, state: StationState): void => {
      this.answering.set(station, { ...state, sinceMs: clock.monotonicMs() });
      listener.changed();
    };
    this.link = open({
      indications: (station, changed, recall) => {
        this.take(station, changed);
        if (this.answering.get(station)?.status === 'up') listener.changed({ side: this, station, changed, recall });
      },
      stationUp: (station) => answers(station, { status: 'up' }),
      stationFailed: (station, reason) => {
        this.images.delete(station);
        for (const beat of this.heartbeatsOf(station)) this.beats.delete(beat);
        answers(station, { status: 'failed', reason });
      },
      controls: (station, changed) => listener.controls(station, changed),
      controlsRefused: (station, reason, perhaps) => {
        const fault = perhaps ? 'may not be acting on' : 'refuses';
        if (reason === undefined) this.refusals.delete(station);
        else this.refusals.set(station, `station ${station} ${fault} its controls: ${reason}`);
        listener.changed();
      },
    });
  }

  image(station: number): BitLevels {
    return this.images.get(station) ?? new Map();
  }

  /** A station with heartbeats is not up until one has been seen to move, since it may have frozen before we began. */
  stateOf(station: number): StationState {
    const heard = this.answering.get(station);
    if (heard?.status !== 'up') return heard ?? { status: 'starting' };
    const failed = this.failedChecks();
    for (const check of this.settings.checks.filter(
      ({ side = this.id, condemns }) => side === this.id && condemns.includes(station),
    )) {
      if (failed.includes(check)) return { status: 'failed', reason: check.fault };
      for (const holder of check.stations) {
        const status = this.answering.get(holder)?.status ?? 'starting';
        if (status === 'starting') return { status };
        if (status === 'failed')
          return { status, reason: `its health is given by station ${holder}, which has failed` };
      }
    }
    const heartbeats = this.heartbeatsOf(station);
    if (heartbeats.length === 0 || heartbeats.some((beat) => this.beats.has(beat) && !this.stopped(beat))) return heard;
    if (!heartbeats.every((beat) => this.stopped(beat))) return { status: 'starting' };
    return { status: 'failed', reason: 'its indications have frozen' };
  }

  get refuses(): boolean {
    return this.refusals.size > 0;
  }

  get starting(): boolean {
    return this.settings.stations.some((station) => this.stateOf(station).status === 'starting');
  }

  get dead(): boolean {
    return this.settings.stations.every((station) => this.stateOf(station).status === 'failed');
  }

  /** What it cannot show: stations that are not up, and checks that fail or cannot be made. */
  blindSpots(): Set<number | HealthCheck> {
    const down = this.settings.stations.filter((station) => this.stateOf(station).status !== 'up');
    const failed = this.failedChecks();
    const unmet = (check: HealthCheck): boolean =>
      failed.includes(check) || check.stations.some((each) => down.includes(each));
    return new Set([...down, ...this.settings.checks.filter((check) => check.condemns.length === 0 && unmet(check))]);
  }

  /** What it cannot show or cannot do. */
  shortcomings(): Set<unknown> {
    const mute = this.settings.stations.filter((each) => this.refusals.has(each) || this.stateOf(each).status !== 'up');
    return new Set([...this.blindSpots(), ...mute.map((station) => `controls ${station}`)]);
  }

  /** Its blind spots, in words. */
  faults(): string[] {
    const { stations } = this.settings;
    const failed = stations.flatMap((station) => {
      const state = this.stateOf(station);
      if (state.status !== 'failed') return [];
      return stations.length > 1 && !this.dead ? `station ${station}: ${state.reason}` : state.reason;
    });
    return [...new Set([...failed, ...this.failedChecks().map(({ fault }) => fault)])];
  }

  /** Faults of working stations that leave their indications good. */
  warnings(): { refusals: string[]; stoppedHeartbeats: string[] } {
    const up = (station: number): boolean => this.stateOf(station).status === 'up';
    return {
      refusals: [...this.refusals].flatMap(([station, reason]) => (up(station) ? reason : [])),
      stoppedHeartbeats: this.settings.heartbeats.flatMap((beat) =>
        up(beat.station) && this.outlived(beat) ? beat.name : [],
      ),
    };
  }

  failedChecks(): HealthCheck[] {
    return this.settings.checks.filter(
      ({ side = this.id, stations, passes }) =>
        side === this.id &&
        stations.every((station) => this.answering.get(station)?.status === 'up') &&
        !passes((station, bit) => this.images.get(station)?.get(bit)),
    );
  }

  private heartbeatsOf(station: number): NamedBit[] {
    return this.settings.heartbeats.filter((beat) => beat.station === station);
  }

  private stopsAtMs(beat: NamedBit): number {
    return (this.beats.get(beat) ?? this.answering.get(beat.station)?.sinceMs ?? Infinity) + this.settings.freezeMs;
  }

  private stopped(beat: NamedBit): boolean {
    return this.clock.monotonicMs() >= this.stopsAtMs(beat);
  }

  /** In a freeze one heartbeat runs out before the other. It has a fault of its own only if another moves after that. */
  private outlived(beat: NamedBit): boolean {
    return this.heartbeatsOf(beat.station).some(
      (other) => (this.beats.get(other) ?? -Infinity) >= this.stopsAtMs(beat),
    );
  }

  private take(station: number, changed: BitLevels): void {
    const image = this.images.get(station) ?? new Map<number, boolean>();
    this.images.set(station, image);
    for (const beat of this.heartbeatsOf(station)) {
      if (changed.has(beat.bit) && image.has(beat.bit)) this.beats.set(beat, this.clock.monotonicMs());
    }
    for (const [bit, level] of changed) image.set(bit, level);
  }
}
