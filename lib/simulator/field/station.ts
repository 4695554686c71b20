import type { EquipmentStation } from '../../field/drivers/driver';
import type { BitLevels } from '../../field/link';
import type { SideId } from '../../field/sides/side';
import type { LinkDef } from '../../model/links';

export interface StationWorld {
  nowMs(): number;
  heard(): void;
  indications(side: SideId): BitLevels;
  frozen(side: SideId): boolean;
  /** Whether controls are acknowledged, but get no further. */
  deaf(side: SideId): boolean;
  /** The control bits that have changed, as the interlocking behind both sides sees them. */
  control(changed: BitLevels): void;
}

/** One side's port of a station, with the controls that were last written to it. */
export class StationSide implements EquipmentStation {
  /** The GENISYS mode byte. It belongs to the equipment, so it outlives a connection. */
  mode = 0;
  readonly latched = new Map<number, boolean>();
  heardMs = -Infinity;
  /** Since when it has been polled without a break. */
  polledSinceMs = Infinity;
  private readonly undelivered = new Map<number, boolean>();
  private frozenImage: BitLevels | undefined;

  constructor(
    private readonly id: SideId,
    private readonly station: SimulatedStation,
    private readonly world: StationWorld,
  ) {}

  /** A Modbus master can read back what it wrote, but no other can, since GENISYS numbers the two directions alike. */
  indications(): BitLevels {
    this.control(new Map());
    const image = this.frozenImage ?? this.world.indications(this.id);
    this.frozenImage = this.world.frozen(this.id) ? image : undefined;
    return this.station.link.modbus ? new Map([...this.latched, ...this.undelivered, ...image]) : image;
  }

  control(levels: BitLevels): void {
    this.station.heard(this);
    for (const [bit, level] of levels) this.undelivered.set(bit, level);
    if (this.undelivered.size === 0 || this.world.deaf(this.id)) return;
    const arrived = new Map(this.undelivered);
    this.undelivered.clear();
    for (const [bit, level] of arrived) this.latched.set(bit, level);
    this.station.combine(arrived);
  }
}

/**
 * A station with one side or two. Where both are driven, or the standby's outputs are held off, the two sides' outputs are
 * wired together, and one that is no longer polled drops out. Otherwise whichever side was written last counts.
 */
export class SimulatedStation {
  readonly sides: Partial<Record<SideId, StationSide>>;
  private readonly seen = new Map<number, boolean>();

  constructor(
    readonly link: LinkDef,
    private readonly world: StationWorld,
  ) {
    this.sides = { A: new StationSide('A', this, world), B: link.standby && new StationSide('B', this, world) };
  }

  heard(side: StationSide): void {
    const nowMs = this.world.nowMs();
    const limitMs = 2 * this.link.poll.staleMs;
    if (nowMs - side.heardMs > limitMs) side.polledSinceMs = nowMs;
    side.heardMs = nowMs;
    this.world.heard();
    const other = side === this.sides.A ? this.sides.B : this.sides.A;
    if (!other?.latched.size || nowMs - Math.max(other.heardMs, side.polledSinceMs) <= limitMs || !this.wiredTogether)
      return;
    const dropped = new Map(other.latched);
    other.latched.clear();
    other.mode = 0;
    this.combine(dropped);
  }

  combine(written: BitLevels): void {
    const changed = new Map<number, boolean>();
    for (const [bit, own] of written) {
      const level = this.wiredTogether
        ? this.sides.A?.latched.get(bit) === true || this.sides.B?.latched.get(bit) === true
        : own;
      if (this.seen.get(bit) !== level) changed.set(bit, level);
      this.seen.set(bit, level);
    }
    if (changed.size > 0) this.world.control(changed);
  }

  private get wiredTogether(): boolean {
    const { controlsTo, standbyOutputs } = this.link.sides;
    return controlsTo === 'both' || standbyOutputs === 'off';
  }
}
