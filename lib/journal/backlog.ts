import type { Write } from './store';

type Item = Write['entries'][number];

/** While the disk is out, this much waits for its return. Older entries give way to a snapshot. */
const MAX_ENTRIES = 100_000;
const MAX_WEIGHT = 1_000_000;
/** A write is copied to the disk's thread by the thread that serves the field. This much takes a few milliseconds. */
const BATCH_WEIGHT = 2000;

/** An entry that concerns many objects has as many bits. */
const weightOf = ({ objects }: Item): number => 1 + objects.length;

/** The entries that are not yet known to be on the disk, oldest first. */
export class Backlog {
  private items: Item[] = [];
  private weight = 0;

  /** Returns the number of the last entry that was dropped to make room, if any was. */
  add(item: Item): number | undefined {
    this.items.push(item);
    this.weight += weightOf(item);
    if (this.items.length <= MAX_ENTRIES && this.weight <= MAX_WEIGHT) return undefined;
    const seq = this.items[Math.floor(this.items.length / 10)]?.entry.seq ?? 0;
    this.removeThrough(seq);
    return seq;
  }

  /** The next to be written. They stay until they are removed. */
  batch(): Item[] {
    let weight = 0;
    const last = this.items.findIndex((item) => (weight += weightOf(item)) >= BATCH_WEIGHT);
    return this.items.slice(0, last < 0 ? undefined : last + 1);
  }

  removeThrough(seq: number): void {
    const kept = this.items.findIndex(({ entry }) => entry.seq > seq);
    for (const item of this.items.splice(0, kept < 0 ? Infinity : kept)) this.weight -= weightOf(item);
  }
}
