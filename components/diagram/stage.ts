import { Container } from 'pixi.js';
import type { Renderer } from 'pixi.js';
import { must } from '../../lib/collections';
import type { Desk } from '../../lib/client/desk';
import type { Camera } from './camera';
import { Descriptions } from './descriptions';
import { Drawn } from './drawn';
import { highlights } from './highlights';
import { Lettering } from './lettering';
import { sceneryShapes } from './scenery';
import { drawnFrom, inPaintOrder, symbolOf } from './symbols';
import { demarcation } from './symbols/demarcation';

const FLASH_MS = 500;
/** A frame that has been waited for this long, twice over, in a window that can be seen, is not coming. */
const STALL_MS = 1000;

/** The owner of the canvas. It gathers changes into one frame, and draws no frame without one. React takes no part. */
export class Stage {
  private readonly root = new Container();
  private readonly world = new Container({ isRenderGroup: true });
  private readonly scenery = new Drawn();
  private readonly edges = new Drawn();
  private readonly feedback = new Drawn();
  private readonly objects = new Map<string, Drawn>();
  readonly lettering: Lettering;
  readonly descriptions: Descriptions;
  private readonly stale = new Set<string>();
  private readonly teardown: (() => void)[];
  private frame: number | undefined;
  private stallTimer: number | undefined;
  private isStalled = false;
  private flashTimer: number | undefined;
  private moved = true;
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
    for (const { id } of inPaintOrder(layout.objects)) {
      this.objects.set(id, new Drawn());
      this.stale.add(id);
    }
    this.scenery.show(sceneryShapes(layout, network));
    this.lettering = new Lettering(layout, network);
    for (const drawn of this.all()) this.world.addChild(drawn.container);
    this.descriptions = new Descriptions(desk);
    this.root.addChild(this.world, this.lettering.container, this.descriptions.container);
    this.teardown = [
      store.subscribe((ids) => {
        for (const id of ids.flatMap((each) => drawnFrom(must(network.find(each), each), network))) this.stale.add(id);
        this.schedule();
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
    for (const drawn of this.all()) drawn.destroy();
    this.descriptions.destroy();
    this.root.destroy({ children: true });
    this.renderer.destroy({ removeView: true });
  }

  private all(): Drawn[] {
    return [this.scenery, ...this.objects.values(), this.edges, this.feedback];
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

  private draw(): void {
    const { store } = this.desk;
    let changed = this.feedback.show(highlights(this.desk)) || this.moved;
    changed = this.edges.show(demarcation(store)) || changed;
    for (const id of this.stale)
      changed = must(this.objects.get(id), id).show(symbolOf(must(store.network.find(id), id), store)) || changed;
    this.stale.clear();
    const described = this.descriptions.prepare(this.camera, devicePixelRatio, this.moved);
    changed ||= described;

    // Everything flashes by the wall clock, so that a desk's several monitors keep time with each other.
    const flashes = this.all().some((drawn) => drawn.flashes);
    const flashOn = Math.floor(Date.now() / FLASH_MS) % 2 === 0;
    clearTimeout(this.flashTimer);
    if (flashes) this.flashTimer = window.setTimeout(() => this.schedule(), FLASH_MS - (Date.now() % FLASH_MS));
    if (!changed && !(flashes && flashOn !== this.flashOn)) return;
    this.flashOn = flashOn;

    if (this.moved) this.follow();
    if (described) this.lettering.prepare(this.camera, devicePixelRatio, this.descriptions.boxes);
    const { visible } = this.camera;
    for (const drawn of this.all()) drawn.prepare(visible, flashOn);
    this.renderer.render(this.root);
  }

  private follow(): void {
    const { camera, renderer } = this;
    this.moved = false;
    const { width, height } = renderer.screen;
    if (
      Math.abs(width - camera.widthPx) + Math.abs(height - camera.heightPx) > 1 ||
      renderer.resolution !== devicePixelRatio
    ) {
      renderer.resize(camera.widthPx, camera.heightPx, devicePixelRatio);
    }
    const { px, py } = camera.siteToPixel({ x: 0, y: 0 });
    this.world.position.set(px, py);
    this.world.scale.set(camera.scale);
  }
}
