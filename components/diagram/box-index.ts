import RBush from 'rbush';
import { overlaps } from '../../lib/model/geometry';
import type { Box } from '../../lib/model/geometry';

const boundsOf = ({ left, top, right, bottom }: Box) => ({ minX: left, minY: top, maxX: right, maxY: bottom });

/** Finds things by where they are. */
export class BoxIndex<T extends { box: Box }> {
  private readonly tree = new RBush<ReturnType<typeof boundsOf> & { item: T }>();

  constructor(items: readonly T[] = []) {
    this.tree.load(items.map((item) => ({ ...boundsOf(item.box), item })));
  }

  add(item: T): void {
    this.tree.insert({ ...boundsOf(item.box), item });
  }

  /** In no particular order, and with those that only touch its edge. */
  near(box: Box): T[] {
    return this.tree.search(boundsOf(box)).map(({ item }) => item);
  }

  overlaps(box: Box): boolean {
    return this.near(box).some((item) => overlaps(box, item.box));
  }
}
