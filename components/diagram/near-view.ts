import { BoxIndex } from '../../lib/model/box-index';
import { boxAround } from '../../lib/model/geometry';
import type { Box } from '../../lib/model/geometry';
import type { Network } from '../../lib/model/network';
import type { ObjectDef } from '../../lib/model/objects';
import { inPaintOrder, kindSymbol } from './symbols';

/** A site of up to this many objects is drawn whole, once, so that moving over it never waits for shapes. */
const WHOLE = 6000;
/** No symbol or label reaches further than this from its object. */
const REACH = 100;
/** The share of the view's width and height that is made ready beyond each edge. */
const AROUND = 0.25;
/** After zooming in this many times, what is now far away is let go. */
const CLOSER = 3;

/** All that an object can draw is inside this. */
export function reachOf(def: ObjectDef, network: Network): Box {
  const symbol = kindSymbol(def);
  const lines = symbol.covers?.(def, network) ?? symbol.targets?.(def, network).map(({ line }) => line);
  return boxAround(lines?.length ? lines.flat() : symbol.places(def, network), REACH);
}

/** The objects that are worth drawing: on a large site, those in and around the view. */
export class NearView {
  /** In paint order. */
  defs: readonly ObjectDef[] = [];
  private readonly index: BoxIndex<{ box: Box; def: ObjectDef; order: number }> | undefined;
  private region: Box | undefined;

  constructor(
    private readonly network: Network,
    whole = WHOLE,
  ) {
    const { objects } = network.layout;
    if (objects.length <= whole) return;
    const placed = objects.map((def, order) => ({ def, order, box: reachOf(def, network) }));
    this.index = new BoxIndex(placed.filter(({ box }) => box.left < box.right));
  }

  /** Returns whether `defs` has changed. */
  follow(visible: Box): boolean {
    const { region, index } = this;
    const [width, height] = [visible.right - visible.left, visible.bottom - visible.top];
    if (region && (!index || (contains(region, visible) && region.right - region.left < width * CLOSER))) return false;
    const [across, down] = [width * AROUND, height * AROUND];
    this.region = {
      left: visible.left - across,
      right: visible.right + across,
      top: visible.top - down,
      bottom: visible.bottom + down,
    };
    const near = index?.near(this.region).sort((a, b) => a.order - b.order);
    this.defs = inPaintOrder(near?.map(({ def }) => def) ?? this.network.layout.objects);
    return true;
  }
}

export const contains = (outer: Box, inner: Box): boolean =>
  outer.left <= inner.left && inner.right <= outer.right && outer.top <= inner.top && inner.bottom <= outer.bottom;
