import type { Lie, PointsDef } from '../../model/objects';
import type { Trackside } from './trackside';

const START_UP_MS = 30_000;

/** Keys, self-restoration and start-up (9.1). No call is ever stored: it moves the points at once, or not at all. */
export class PointsControl {
  readonly keys = new Map<string, Lie>();
  /** Points whose key has been heard to be at centre. */
  private readonly centred = new Set<string>();
  private readonly freeSinceMs = new Map<PointsDef, number>();
  /** Points that have lost power, and have not been detected since. */
  private readonly unfound = new Set<PointsDef>();
  private readonly all: readonly PointsDef[];

  constructor(
    private readonly trackside: Trackside,
    private readonly selfRestoreMs: number,
    private readonly free: (id: string) => boolean,
  ) {
    this.all = trackside.network.all('points');
  }

  key(id: string, lie: Lie | undefined): void {
    this.centred[lie ? 'delete' : 'add'](id);
    if (this.keys.get(id) === lie) return;
    if (!lie) return void this.keys.delete(id);
    this.keys.set(id, lie);
    if (this.free(id)) this.trackside.call(id, lie);
  }

  step(nowMs: number): void {
    const { trackside } = this;
    for (const def of this.all) {
      const { id } = def;
      if (!trackside.powered(id)) this.unfound.add(def);
      if (!def.selfRestoring && !this.unfound.has(def)) continue;
      const detected = trackside.detected(id);
      if (detected && this.unfound.delete(def)) trackside.machine(id).called = detected;

      const lost = this.unfound.has(def) && this.centred.has(id) && !trackside.machine(id).driving;
      const due = lost || (def.selfRestoring && trackside.called(id) === 'reverse');
      if (!due || this.keys.has(id) || !this.free(id)) this.freeSinceMs.delete(def);
      else if (!this.freeSinceMs.has(def)) this.freeSinceMs.set(def, nowMs);
      if (nowMs - (this.freeSinceMs.get(def) ?? Infinity) < (lost ? START_UP_MS : this.selfRestoreMs)) continue;
      this.freeSinceMs.delete(def);
      this.unfound.delete(def);
      trackside.call(id, 'normal');
    }
  }
}
