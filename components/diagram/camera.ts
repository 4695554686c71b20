import { Observable } from '../../lib/client/observable';
import { centreOf } from '../../lib/model/geometry';
import type { Box, Point } from '../../lib/model/geometry';

/** A place on the canvas, in CSS pixels. */
export interface Pixel {
  px: number;
  py: number;
}

const MAX_SCALE = 5;
/** In a window of next to no size, each label would cover the whole site, and placing them would take seconds. */
const MIN_FIT_SCALE = 0.008;
/** The share of the width left free at each side of a view, for labels, which do not shrink with it. */
const MARGIN = 0.02;
/** A small site is not blown up beyond this to fill the screen. */
const MAX_FIT_SCALE = 1.8;

/** Which part of the site is on the screen. */
export class Camera extends Observable {
  centre: Point;
  /** Pixels to one of the site's units. */
  scale = 1;
  widthPx = 1;
  heightPx = 1;
  /** The named view being shown, 0 for the whole site, until the user moves off it. */
  view: number | undefined = 0;

  constructor(
    readonly extent: Box,
    private readonly views: readonly Box[],
  ) {
    super();
    this.centre = centreOf(extent);
  }

  get visible(): Box {
    const [from, to] = [this.pixelToSite({ px: 0, py: 0 }), this.pixelToSite({ px: this.widthPx, py: this.heightPx })];
    return { left: from.x, top: from.y, right: to.x, bottom: to.y };
  }

  /** The fragment of the URL that comes back to this view. */
  get fragment(): string {
    if (this.view !== undefined) return `#view=${this.view}`;
    return `#at=${Math.round(this.centre.x)},${Math.round(this.centre.y)},${Number(this.scale.toPrecision(4))}`;
  }

  follow(fragment: string): void {
    const [x = NaN, y = NaN, scale = NaN] = /^#at=(.*)/.exec(fragment)?.[1]?.split(',').map(Number) ?? [];
    if (Number.isFinite(x + y) && scale > 0) this.moveTo({ x, y }, scale);
    else this.show(Number(/^#view=(\d+)$/.exec(fragment)?.[1] ?? 0));
  }

  siteToPixel({ x, y }: Point): Pixel {
    return {
      px: (x - this.centre.x) * this.scale + this.widthPx / 2,
      py: (y - this.centre.y) * this.scale + this.heightPx / 2,
    };
  }

  pixelToSite({ px, py }: Pixel): Point {
    return {
      x: (px - this.widthPx / 2) / this.scale + this.centre.x,
      y: (py - this.heightPx / 2) / this.scale + this.centre.y,
    };
  }

  resize(widthPx: number, heightPx: number): void {
    this.widthPx = Math.max(1, widthPx);
    this.heightPx = Math.max(1, heightPx);
    if (this.view === undefined) this.notify();
    else this.show(this.view);
  }

  show(view: number): void {
    const box = view === 0 ? this.extent : this.views[view - 1];
    if (!box) return;
    this.view = view;
    this.centre = centreOf(box);
    this.scale = this.scaleToFit(box);
    this.notify();
  }

  moveTo({ x, y }: Point, scale = this.scale): void {
    const { left, top, right, bottom } = this.extent;
    this.view = undefined;
    this.centre = { x: Math.max(left, Math.min(right, x)), y: Math.max(top, Math.min(bottom, y)) };
    this.scale = this.limited(scale);
    this.notify();
  }

  pan(dxPx: number, dyPx: number): void {
    this.moveTo({ x: this.centre.x - dxPx / this.scale, y: this.centre.y - dyPx / this.scale });
  }

  /** Zooms, keeping whatever is under `about` in its place. */
  zoom(factor: number, about: Pixel = { px: this.widthPx / 2, py: this.heightPx / 2 }): void {
    const fixed = this.pixelToSite(about);
    const scale = this.limited(this.scale * factor);
    this.moveTo(
      { x: fixed.x - (about.px - this.widthPx / 2) / scale, y: fixed.y - (about.py - this.heightPx / 2) / scale },
      scale,
    );
  }

  /** Brings a place into view, if it is not there already and large enough to read. */
  reveal(at: Point): void {
    const { px, py } = this.siteToPixel(at);
    const inView = px > 30 && py > 30 && px < this.widthPx - 30 && py < this.heightPx - 30;
    if (!inView || this.scale < 0.45) this.moveTo(at, Math.max(this.scale, 1));
  }

  private scaleToFit({ left, top, right, bottom }: Box): number {
    const fits = Math.min((this.widthPx * (1 - 2 * MARGIN)) / (right - left), this.heightPx / (bottom - top));
    return Math.max(MIN_FIT_SCALE, Math.min(MAX_FIT_SCALE, fits));
  }

  private limited(scale: number): number {
    return Math.max(this.scaleToFit(this.extent) / 2, Math.min(MAX_SCALE, scale));
  }
}
