import RBush from 'rbush';
import { overlaps } from './geometry';
import type { Box } from './geometry';

const entryOf = <T>({ left, top, right, bottom }: Box, item: T) => ({
  minX: left,
  minY: top,
  maxX: right,
  maxY: bottom,
  item,
});

/** Finds things by where they are. */
export class BoxIndex<T extends { box: Box }> {
  private readonly tree = new RBush<ReturnType<typeof entryOf<T>>>();

  constructor(items: readonly T[] = []) {
    this.tree.load(items.map((item) => entryOf(item.box, item)));
  }

  add(item: T): void {
    this.tree.insert(entryOf(item.box, item));
  }

  /** In no particular order, and with those that only touch its edge. */
  near(box: Box): T[] {
    return this.tree.search(entryOf(box, undefined)).map(({ item }) => item);
  }

  overlaps(box: Box): boolean {
    return this.near(box).some((item) => overlaps(box, item.box));
  }
}
