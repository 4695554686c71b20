import { Container } from 'pixi.js';
import type { Renderer } from 'pixi.js';
import type { Desk } from '../../lib/client/desk';
import type { Box } from '../../lib/model/geometry';
import { must } from '../../lib/util/collections';
import { browserFeatures } from '../ui/feature';
import { FLASH_MS, isFlashOn } from '../ui/flash';
import type { Camera } from './camera';
import { Drawn } from './drawn';
import { highlights } from './highlights';
import type { DiagramLayer } from './layer';
import { Lettering } from './lettering';
import { NearView } from './near-view';
import { Painter } from './painter';
import { sceneryShapes } from './scenery';
import type { Shape } from './shapes';
import { drawnFrom, symbolOf } from './symbols';

/** A frame that has been waited for this long, twice over, in a window that can be seen, is not coming. */
const STALL_MS = 1000;

/** The owner of the canvas. It gathers changes into one frame, and draws no frame without one. React takes no part. */
export class Stage {
  private readonly root = new Container();
  private readonly world = new Container({ isRenderGroup: true });
  private readonly scenery = new Drawn();
  private readonly added = new Drawn();
  private readonly feedback = new Drawn();
  private readonly near: NearView;
  /** Those that are near the view. */
  private objects = new Map<string, Drawn>();
  /** In paint order. Each is used for whichever object comes to have its place. */
  private readonly pool: Drawn[] = [];
  private all: Drawn[] = [];
  private readonly painter: Painter;
  readonly lettering: Lettering;
  readonly layers: DiagramLayer[];
  private readonly stale = new Set<string>();
  private readonly teardown: (() => void)[];
  private frame: number | undefined;
  private stallTimer: number | undefined;
  private isStalled = false;
  private restTimer: number | undefined;
  private flashTimer: number | undefined;
  private moved = true;
  private heard = false;
  private isSlid = false;
  private flashOn = true;

  constructor(
    private readonly renderer: Renderer,
    private readonly desk: Desk,
    private readonly camera: Camera,
    private readonly failed: (error: unknown) => void,
    private readonly stalled: (stalled: boolean) => void,
  ) {
    const { store } = desk;
    const { layout, network } = store;
    this.near = new NearView(network);
    this.scenery.show(sceneryShapes(layout, network));
    this.lettering = new Lettering(layout, network);
    this.painter = new Painter(renderer, camera, this.root, this.world);
    this.layers = browserFeatures().flatMap((feature) => feature.layer?.(desk) ?? []);
    this.root.addChild(this.world, this.lettering.container, ...this.layers.map(({ container }) => container));
    this.teardown = [
      store.subscribe((ids) => {
        for (const id of ids.flatMap((each) => drawnFrom(must(network.find(each), each), network)))
          if (this.objects.has(id)) this.stale.add(id);
        this.heard = true;
        // A loss of the server never waits.
        const restMs = store.unheard ? 0 : this.painter.restMs;
        if (restMs <= 0) this.schedule();
        else this.restTimer ??= window.setTimeout(() => ((this.restTimer = undefined), this.schedule()), restMs);
      }),
      desk.subscribe(() => this.schedule()),
      camera.subscribe(() => {
        this.moved = true;
        this.schedule();
      }),
    ];
    this.schedule();
  }

  destroy(): void {
    for (const unsubscribe of this.teardown) unsubscribe();
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
    clearTimeout(this.flashTimer);
    clearTimeout(this.stallTimer);
    clearTimeout(this.restTimer);
    for (const drawn of [this.scenery, ...this.pool, this.added, this.feedback]) drawn.destroy();
    for (const layer of this.layers) layer.destroy();
    this.root.destroy({ children: true });
    this.renderer.destroy({ removeView: true });
  }

  private schedule(): void {
    if (this.frame !== undefined) return;
    this.awaitFrame(0);
    this.frame = requestAnimationFrame(() => {
      this.frame = undefined;
      clearTimeout(this.stallTimer);
      try {
        this.draw();
        if (this.isStalled) this.stalled((this.isStalled = false));
      } catch (error) {
        this.failed(error);
      }
    });
  }

  /** One wait is not enough: after a freeze or a sleep, the timer may simply run before the frame does. */
  private awaitFrame(waits: number): void {
    this.stallTimer = window.setTimeout(() => {
      if (document.hidden || waits === 0) this.awaitFrame(Number(!document.hidden));
      else this.stalled((this.isStalled = true));
    }, STALL_MS);
  }

  /** Every object that is now near is drawn afresh, so none can show what it was when it was last in view. */
  private takeNear(): void {
    const { defs } = this.near;
    this.objects = new Map(defs.map(({ id }, at) => [id, (this.pool[at] ??= new Drawn())]));
    this.stale.clear();
    for (const { id } of defs) this.stale.add(id);
    this.all = [this.scenery, ...this.objects.values(), this.added, this.feedback];
    this.world.removeChildren();
    for (const drawn of this.all) this.world.addChild(drawn.container);
    this.lettering.take(defs);
  }

  private draw(): void {
    const { store } = this.desk;
    // On a large site, hatching everything first would double the wait for the railway.
    if (store.status === 'connecting') return;
    const renewed = this.near.follow(this.camera.visible);
    if (renewed) this.takeNear();
    const moved = this.moved || renewed;
    const patches: Box[] = [];
    const show = (drawn: Drawn, shapes: readonly Shape[]): void => {
      const before = drawn.box;
      if (drawn.show(shapes)) for (const box of [before, drawn.box]) if (box) patches.push(box);
    };
    show(this.feedback, highlights(this.desk));
    show(
      this.added,
      browserFeatures().flatMap((feature) => feature.shapes?.(store) ?? []),
    );
    for (const id of this.stale)
      show(must(this.objects.get(id), id), symbolOf(must(store.network.find(id), id), store));
    this.stale.clear();

    const flashing = this.all.filter((drawn) => drawn.flashes);
    const flashOn = isFlashOn(Date.now());
    clearTimeout(this.flashTimer);
    if (flashing.length > 0)
      this.flashTimer = window.setTimeout(() => this.schedule(), FLASH_MS - (Date.now() % FLASH_MS));
    for (const { box } of flashOn === this.flashOn ? [] : flashing) if (box) patches.push(box);
    this.flashOn = flashOn;

    // Only a picture that is still true is slid. The first frame in which the view rests paints it properly.
    const { heard, isSlid } = this;
    [this.moved, this.heard] = [false, false];
    this.isSlid = moved && !renewed && !heard && patches.length === 0 && this.painter.slide();
    if (this.isSlid) return this.schedule();
    const altered = this.layers.map((layer) => layer.prepare(this.camera, devicePixelRatio, moved || isSlid));
    if (moved || isSlid || altered.includes(true)) {
      this.lettering.prepare(
        this.camera,
        devicePixelRatio,
        this.layers.flatMap(({ boxes }) => boxes),
      );
      this.painter.paint(this.all, flashOn);
    } else this.painter.patch(this.all, flashOn, patches);
  }
}
