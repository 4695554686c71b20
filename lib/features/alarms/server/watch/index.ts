import type { DefOf, KindName, ObjectDef } from '../../../../model/objects';
import type { Timing } from '../../../../model/site';
import type { Picture } from '../../../../railway/picture';
import { unique } from '../../../../util/collections';
import type { Cancel, Clock } from '../../../../util/time/clock';
import type { WatchContext } from './context';
import { Occupancy } from '../../../../railway/occupancy';
import { PointsWatch } from './points';
import { SignalWatch } from './signals';
import { SequenceWatch } from './tracks';

const LEAST_MARGIN_MS = 500;

/** Alarms that come of the order in which things happen. It judges only what it saw change, with integrity throughout. */
export class RailwayWatch {
  private readonly occupancy: Occupancy;
  private readonly sequence: SequenceWatch;
  private readonly signals: SignalWatch;
  private readonly points: PointsWatch;
  private readonly timers = new Set<Cancel>();
  private judgements: (() => void)[] | undefined;
  private examining = false;
  private excusedMs = -Infinity;
  /** The routes and signals whose being put back was in flight when they were last examined. */
  private readonly ordering = new Map<string, string[]>();

  constructor(
    private readonly picture: Picture,
    alarms: WatchContext['alarms'],
    timing: Timing,
    private readonly clock: Clock,
  ) {
    const marginMs = Math.max(LEAST_MARGIN_MS, timing.transitionMs);
    this.occupancy = new Occupancy(picture, marginMs);
    const context: WatchContext = {
      picture,
      alarms: {
        isQuiet: (id, code) => alarms.isQuiet(id, code),
        flash: (key, text) => this.isExcused() || alarms.flash(key, text),
        set: (key, present, ...more) => (present && this.isExcused()) || alarms.set(key, present, ...more),
      },
      occupancy: this.occupancy,
      nowMs: () => clock.monotonicMs(),
      shortly: (judge) => {
        // One message's judgements share a timer.
        if (this.judgements) return void this.judgements.push(judge);
        const judgements = [judge];
        if (this.examining) this.judgements = judgements;
        const cancel = clock.after(
          marginMs / 2,
          () => (this.timers.delete(cancel), judgements.forEach((each) => each())),
        );
        this.timers.add(cancel);
      },
    };
    this.sequence = new SequenceWatch(context);
    this.signals = new SignalWatch(context, (track) => this.sequence.isUntrue(track), timing.waitingMs);
    this.points = new PointsWatch(context);
  }

  /** A simulated railway is being started afresh, so trains are about to vanish and appear. */
  excuse(): void {
    this.excusedMs = this.clock.monotonicMs();
  }

  private isExcused(): boolean {
    return this.clock.monotonicMs() - this.excusedMs < this.occupancy.marginMs * 2;
  }

  examine(defs: readonly ObjectDef[]): void {
    this.examining = true;
    try {
      this.take(defs);
    } finally {
      [this.examining, this.judgements] = [false, undefined];
    }
  }

  private take(defs: readonly ObjectDef[]): void {
    // A feed's tables are unofficial and it sends one byte at a time, so the order of its changes proves nothing.
    const ofKind = <K extends KindName>(kind: K): DefOf<K>[] =>
      defs.filter((def): def is DefOf<K> => def.kind === kind && !def.feed);
    const [tracks, routes, signals] = [ofKind('track'), ofKind('route'), ofKind('signal')];
    for (const ids of this.ordering.values()) this.signals.ordered(ids);
    for (const def of [...routes, ...signals]) {
      const ordered = this.picture
        .view(def.id)
        ?.pending.some((name) => name === 'route.cancel' || name === 'signal.replace');
      if (!ordered) this.ordering.delete(def.id);
      else this.ordering.set(def.id, def.kind === 'route' ? [def.entrance, ...def.via] : [def.id]);
    }
    const changed = this.occupancy.take(tracks, this.clock.monotonicMs());
    for (const def of signals) this.signals.examined(def);
    for (const def of changed)
      this.sequence.changed(def, this.occupancy.of(def.id)?.occupied ? this.signals.entered(def) : undefined);
    for (const { id, track } of ofKind('axleCounter')) this.sequence.counterChanged(id, track);
    for (const def of tracks) {
      this.sequence.examined(def);
      this.signals.berthChanged(def.id);
    }
    const points = [...ofKind('points').map(({ id }) => id), ...tracks.flatMap((def) => def.points)];
    for (const id of unique(points)) this.points.examined(this.picture.network.get('points', id));
  }

  stop(): void {
    for (const cancel of this.timers) cancel();
  }
}
