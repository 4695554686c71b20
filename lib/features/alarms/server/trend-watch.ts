import { ByObject } from '../../../model/by-object';
import type { Lie, PointsDef, TrackDef } from '../../../model/objects';
import { keyOf } from '../../../railway/journal/memory';
import { stateOf, titleOf } from '../../../railway/picture';
import type { Recorder } from '../../../server/core/recorder';
import type { Clock } from '../../../util/time/clock';
import { FLICKER_WINDOW_MS, trendsOf } from '../trends';

/** No train is on a track, or off it, for less than this. */
const FLICKER_MS = 2000;
const [FOUND_CLEAR, FOUND_OCCUPIED] = [false, true].map((occupied) => ({ occupied, alone: false, sinceMs: -Infinity }));

/** Times each throw of points and notices each flicker of a track, and warns the maintainer of a trend in either. */
export class TrendWatch {
  private readonly lies = new Map<string, { lie: Lie; lostMs?: number }>();
  private readonly tracks: ByObject<{ occupied: boolean; sinceMs: number; alone: boolean }>;

  constructor(
    private readonly recorder: Recorder,
    private readonly clock: Clock,
  ) {
    this.tracks = new ByObject(recorder.railway.network);
    recorder.onExamined((examined) => {
      for (const def of examined) {
        if (def.feed) continue;
        if (def.kind === 'points') this.points(def);
        if (def.kind === 'track') this.track(def);
      }
    });
  }

  /** Raises and clears the warnings of one object. Flickers age, so this is also called from time to time for them all. */
  judge(only?: string): void {
    const { railway, alarms } = this.recorder;
    const own = (all: Map<string, number[]>, keys: string[]): Map<string, number[]> =>
      only === undefined ? all : new Map(keys.flatMap((key) => (all.has(key) ? [[key, all.get(key) ?? []]] : [])));
    const [id, { throws, flickers }] = [only ?? '', railway.memory];
    const lists = { throws: own(throws, [keyOf(id, 'normal'), keyOf(id, 'reverse')]), flickers: own(flickers, [id]) };
    const { points, tracks } = trendsOf(lists, this.clock.wallMs());
    const warn = (id: string, code: string, present: boolean, message: string, advice: string): void => {
      const def = railway.network.find(id);
      if (def)
        alarms.set(
          keyOf(id, code),
          present,
          { object: id, priority: 'low', message: `${titleOf(def)} ${message}`, advice },
          0,
          ['maintainer'],
        );
    };
    for (const { id, lie, slowing } of points)
      warn(
        id,
        `slow-${lie}`,
        slowing,
        `are getting slower to go ${lie}`,
        'Check their lubrication and drive before they fail.',
      );
    for (const { id, flickering } of tracks)
      warn(
        id,
        'flickering',
        flickering,
        `has flickered several times in ${FLICKER_WINDOW_MS / 60_000} minutes`,
        'Check its bonds and joints before it fails.',
      );
  }

  private points({ id }: PointsDef): void {
    const lie = stateOf(this.recorder.railway, 'points', id)?.lie;
    const [before, nowMs] = [this.lies.get(id), this.clock.monotonicMs()];
    if (lie === 'undetected') return void (before && (before.lostMs ??= nowMs));
    if (lie !== 'normal' && lie !== 'reverse') return void this.lies.delete(id);
    this.lies.set(id, { lie });
    // A throw that took long enough to be alarmed was a failure, and would hide a trend.
    const ms = Math.round(nowMs - (before?.lostMs ?? -Infinity));
    if (before?.lie === lie || ms >= this.recorder.railway.site.timing.pointsMs) return;
    this.recorder.record({ type: 'throw', object: id, lie, ms });
    this.judge(id);
  }

  private track(def: TrackDef): void {
    const { id } = def;
    const { railway } = this.recorder;
    const occupied = stateOf(railway, 'track', id)?.occupied;
    const [before, nowMs] = [this.tracks.get(id), this.clock.monotonicMs()];
    if (occupied === undefined) return this.tracks.set(id, undefined);
    if (occupied === before?.occupied) return;
    // What is seen first has no time, and so can be no part of a flicker.
    if (!before) return this.tracks.set(id, occupied ? FOUND_OCCUPIED : FOUND_CLEAR);
    const { beside } = railway.network.surroundings(def);
    const alone = !beside.some((other) => stateOf(railway, 'track', other)?.occupied !== false);
    // A short track is briefly occupied by any fast train, but then so is its neighbour.
    const flicker = nowMs - before.sinceMs < FLICKER_MS && (occupied || (before.alone && alone));
    this.tracks.set(id, { occupied, alone, sinceMs: flicker ? -Infinity : nowMs });
    if (!flicker) return;
    this.recorder.record({ type: 'flicker', object: id });
    this.judge(id);
  }
}
