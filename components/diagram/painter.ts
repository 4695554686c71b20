import { CanvasRenderer } from 'pixi.js';
import type { Container, Renderer } from 'pixi.js';
import { overlaps } from '../../lib/model/geometry';
import type { Box, Point } from '../../lib/model/geometry';
import type { Camera } from './camera';
import type { Drawn } from './drawn';

/** A whole picture that takes longer than this cannot follow a hand. */
const SLOW_MS = 14;
/** While the view moves, such a picture is painted no less often than this. */
const SLIDE_MS = 250;
const MAX_PATCHES = 40;
/** After such a picture has been painted for a flood of changes, the next waits this many times as long, up to a limit. */
const REST_FACTOR = 4;
const MOST_REST_MS = 150;
/** For the blur of an edge, and a line that is drawn thicker than its scale. */
const BLEED_PX = 2;

/** Puts the stage on the canvas. With no GPU, it avoids painting the whole of a large site for every change and every frame. */
export class Painter {
  private last: { corner: Point; scale: number; atMs: number; tookMs: number } | undefined;
  private restUntilMs = 0;

  constructor(
    private readonly renderer: Renderer,
    private readonly camera: Camera,
    private readonly root: Container,
    private readonly world: Container,
  ) {}

  /** How long further changes should wait. Painting for every frame would leave no time for messages or for the hand. */
  get restMs(): number {
    return this.restUntilMs - performance.now();
  }

  /** Moves the last picture to where it now belongs, if that is worth doing. Returns whether it did; it must soon be painted. */
  slide(): boolean {
    const { last, camera } = this;
    if (!last || last.tookMs < SLOW_MS || performance.now() - last.atMs > SLIDE_MS || this.resized()) return false;
    const { px, py } = camera.siteToPixel(last.corner);
    this.renderer.canvas.style.transform = `translate(${px}px, ${py}px) scale(${camera.scale / last.scale})`;
    return true;
  }

  paint(all: readonly Drawn[], flashOn: boolean): void {
    const { camera, renderer, world } = this;
    const fromMs = performance.now();
    if (this.resized()) renderer.resize(camera.widthPx, camera.heightPx, devicePixelRatio);
    const { px, py } = camera.siteToPixel({ x: 0, y: 0 });
    world.position.set(px, py);
    world.scale.set(camera.scale);
    const { visible } = camera;
    for (const drawn of all) drawn.prepare((box) => overlaps(box, visible), flashOn);
    renderer.render(this.root);
    renderer.canvas.style.transform = '';
    const atMs = performance.now();
    this.last = { corner: { x: visible.left, y: visible.top }, scale: camera.scale, atMs, tookMs: atMs - fromMs };
  }

  /** Paints only these parts of the site. The view must be as it was when it was last painted. */
  patch(all: readonly Drawn[], flashOn: boolean, boxes: readonly Box[]): void {
    const { camera, renderer } = this;
    const { visible } = camera;
    const bleed = (2 * BLEED_PX + 1) / camera.scale;
    const grown = ({ left, top, right, bottom }: Box): Box => ({
      left: left - bleed,
      top: top - bleed,
      right: right + bleed,
      bottom: bottom + bleed,
    });
    const patches = boxes.filter((box) => overlaps(grown(box), visible));
    if (patches.length === 0) return;
    if (!(renderer instanceof CanvasRenderer) || patches.length > MAX_PATCHES) {
      this.paint(all, flashOn);
      const { atMs = 0, tookMs = 0 } = this.last ?? {};
      if (patches.length > MAX_PATCHES && tookMs >= SLOW_MS)
        this.restUntilMs = atMs + Math.min(MOST_REST_MS, tookMs * REST_FACTOR);
      return;
    }
    const context = renderer.canvasContext.rootContext;
    context.save();
    context.resetTransform();
    context.beginPath();
    for (const { left, top, right, bottom } of patches) {
      const [from, to] = [camera.siteToPixel({ x: left, y: top }), camera.siteToPixel({ x: right, y: bottom })];
      const [x, y] = [
        Math.floor((from.px - BLEED_PX) * devicePixelRatio),
        Math.floor((from.py - BLEED_PX) * devicePixelRatio),
      ];
      context.rect(
        x,
        y,
        Math.ceil((to.px + BLEED_PX) * devicePixelRatio) - x,
        Math.ceil((to.py + BLEED_PX) * devicePixelRatio) - y,
      );
    }
    context.clip();
    const reach = patches.map(grown);
    for (const drawn of all) drawn.prepare((box) => reach.some((patch) => overlaps(box, patch)), flashOn);
    try {
      renderer.render(this.root);
    } finally {
      context.restore();
    }
  }

  private resized(): boolean {
    const { camera, renderer } = this;
    const { width, height } = renderer.screen;
    return (
      Math.abs(width - camera.widthPx) + Math.abs(height - camera.heightPx) > 1 ||
      renderer.resolution !== devicePixelRatio
    );
  }
}
