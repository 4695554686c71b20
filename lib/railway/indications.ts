/** What the memory's bits say of each object, and whether that can be believed. Objects are by their index in the network. */
import { bitIn, isHigh } from './bit-table';
import type { Formula, Literal } from './bit-table';
import { keyOf } from './journal/memory';
import type { Memory } from './journal/memory';
import type { Guard, Station, Wiring } from './wiring';

const NONE: readonly never[] = [];

export class Indications {
  /** By bit: its slot in the memory, doubled, and one more if it is inverted. Negative until it is found there. */
  private readonly slots: Int32Array;

  constructor(
    private readonly wiring: Wiring,
    private readonly memory: Memory,
  ) {
    this.slots = new Int32Array(wiring.table.bits.length);
    this.forget();
  }

  /** Call this whenever the memory's bits are cleared or replaced. */
  forget(): void {
    this.slots.fill(-1);
  }

  /** Undefined unless every bit of it is known. */
  valueOf(formula: Formula | undefined): boolean | undefined {
    if (formula === undefined) return undefined;
    if (typeof formula === 'number') return this.holds(formula);
    let some = false;
    for (const term of formula) {
      let all = true;
      for (const literal of term) {
        const holds = this.holds(literal);
        if (holds === undefined) return undefined;
        all &&= holds;
      }
      some ||= all;
    }
    return some;
  }

  /** Whether one health indication forbids believing what it covers. */
  fails({ formula, failsAt }: Guard): boolean {
    return this.valueOf(formula) !== !failsAt;
  }

  /** Why one of the object's health bits forbids believing it. */
  failedGuard(object: number | undefined): string | undefined {
    for (const guard of this.wiring.supportAt(object).guards) if (this.fails(guard)) return guard.reason;
    return undefined;
  }

  /** Why a station is not being heard. */
  silenceOf({ link, station, key }: Station): string | undefined {
    const known = this.memory.stations.get(key);
    if (!known) return `link ${link} has not answered yet`;
    return known.status === 'failed' ? `link ${link}, station ${station} has failed (${known.reason})` : undefined;
  }

  /** The object's stations that have not given a whole image since one of its health bits recovered. */
  awaitedRecalls(object: number | undefined): readonly Station[] {
    const { guards, indicating } = this.wiring.supportAt(object);
    let recoveredSeq = 0;
    for (const { bits } of guards) for (const bit of bits) recoveredSeq = Math.max(recoveredSeq, this.seqOf(bit));
    const awaited = ({ key }: Station): boolean => (this.memory.stations.get(key)?.recalledSeq ?? 0) < recoveredSeq;
    return indicating.some(awaited) ? indicating.filter(awaited) : NONE;
  }

  /** The copies of the object's indications that differ from what they repeat. */
  strayCopies(object: number | undefined): readonly string[] {
    const { table } = this.wiring;
    if (object === undefined || !this.wiring.supportAt(object).copied) return NONE;
    return table.used.of(object).flatMap((id) => {
      const { direction, link, station, name, copyOf } = table.bit(id);
      const original = direction === 'indication' && copyOf !== undefined ? table.idOf(link, copyOf) : undefined;
      const heard = this.memory.stations.get(keyOf(link, station))?.status === 'up';
      return original !== undefined && heard && this.levelOf(id) !== this.levelOf(original) ? name : [];
    });
  }

  private holds(literal: Literal): boolean | undefined {
    const level = this.levelOf(bitIn(literal));
    return level === undefined ? undefined : level === isHigh(literal);
  }

  private levelOf(bit: number): boolean | undefined {
    const slot = this.slotOf(bit);
    return slot < 0 ? undefined : this.memory.bits.levelAt(slot >> 1) !== ((slot & 1) === 1);
  }

  private seqOf(bit: number): number {
    const slot = this.slotOf(bit);
    return slot < 0 ? 0 : this.memory.bits.seqAt(slot >> 1);
  }

  private slotOf(bit: number): number {
    const known = this.slots[bit] ?? -1;
    if (known >= 0) return known;
    const { link, name, invert } = this.wiring.table.bit(bit);
    return (this.slots[bit] = (this.memory.bits.slotOf(link, name) ?? -1) * 2 + Number(invert));
  }
}
