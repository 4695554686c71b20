import type { EquipmentDef } from '../../model/objects';
import type { Aspects } from './aspects';
import type { Interlocking } from './interlocking';
import type { Trackside } from './trackside';

/** How long an automatic signal must have been at stop, with a train approaching it, before a frame beyond it is released. */
const APPROACH_S = 120;

/** A switchlock or ground frame. Its release is latched, and it locks again only once it is back to normal (4.1.2, 10, 11). */
export class Frame {
  asked = false;
  released = false;
  /** Whether a release that is asked for has begun, so that the signals over it are held at stop. */
  claimedMs: number | undefined;

  constructor(
    private readonly def: EquipmentDef,
    private readonly trackside: Trackside,
    private readonly interlocking: Interlocking,
    private readonly aspects: Aspects,
  ) {}

  get thrown(): boolean {
    return this.trackside.has('thrown', this.def.id) || this.trackside.has('indicate', `${this.def.id}.reverse`);
  }

  get free(): boolean {
    const { interlocking } = this;
    return !this.def.tracks.some(
      (track) => interlocking.locks.has(track) || interlocking.overlapHolders(track).length > 0,
    );
  }

  step(nowMs: number): void {
    this.claimedMs = this.asked ? (this.claimedMs ?? (this.free ? nowMs : undefined)) : undefined;
    if (this.claimedMs === undefined) return void (this.released = false);
    const waitMs = (this.interlocking.times.settings.approachLockS ?? APPROACH_S) * 1000;
    this.released ||= nowMs - this.claimedMs >= waitMs || !this.approached();
  }

  /** Whether a train may be running towards it on an automatic signal. One on the frame's own track has come to use it. */
  private approached(): boolean {
    const { trackside, interlocking, def } = this;
    return [...this.aspects.blocks].some(([id, { steps }]) => {
      const tracks = trackside.network.tracksOf(steps);
      const at = tracks.findIndex((track) => def.tracks.includes(track));
      const before =
        at < 0 ? [] : [...tracks.slice(0, at), ...interlocking.approachOf(trackside.network.get('signal', id)).tracks];
      return before.some((track) => trackside.occupied(track));
    });
  }
}
