import { Container, Graphics } from 'pixi.js';
import { boxAround, cornersOf } from '../../lib/model/geometry';
import type { Box, Point } from '../../lib/model/geometry';
import { palette } from './palette';
import type { Shape } from './shapes';

/** The geometry of this many appearances is kept, so that a train's passing only switches between them. */
const KEPT = 6;

interface Appearance {
  steady: Graphics;
  flash: Graphics | undefined;
  box: Box | undefined;
}

function graphicsOf(shapes: readonly Shape[], spare: Graphics[]): Graphics {
  const graphics = spare.pop() ?? new Graphics();
  graphics.visible = true;
  for (const shape of shapes) {
    if (shape.type === 'circle') graphics.circle(shape.at.x, shape.at.y, shape.radius);
    else if (shape.type === 'polygon') graphics.poly(shape.corners, true);
    else if (shape.lines.length === 0) continue;
    else for (const line of shape.lines) graphics.poly(line, false);
    const color = palette[shape.colour];
    if (shape.width === undefined) graphics.fill({ color });
    else graphics.stroke({ color, width: shape.width, join: 'round' });
  }
  return graphics;
}

const pointsOf = (shape: Shape): Point[] =>
  shape.type === 'circle'
    ? cornersOf(boxAround([shape.at], shape.radius))
    : shape.type === 'polygon'
      ? shape.corners
      : shape.lines.flat();

/** One thing on the stage, which shows whatever shapes it is given. */
export class Drawn {
  readonly container = new Container();
  private readonly appearances = new Map<string, Appearance>();
  /** These are used again. The canvas renderer keeps all that it has drawn, destroyed or not, since its collector runs on the ticker that we stop. */
  private readonly spare: Graphics[] = [];
  private current: Appearance | undefined;

  get flashes(): boolean {
    return this.current?.flash !== undefined;
  }

  /** All that it paints is inside this. */
  get box(): Box | undefined {
    return this.current?.box;
  }

  /** Returns whether it now looks different. */
  show(shapes: readonly Shape[]): boolean {
    const key = JSON.stringify(shapes);
    const next = this.appearances.get(key) ?? build(shapes, this.spare);
    if (next === this.current) return false;
    this.appearances.delete(key);
    this.appearances.set(key, next);
    this.current = next;
    this.container.removeChildren();
    this.container.addChild(...partsOf(next));
    for (const [old, appearance] of [...this.appearances].slice(0, -KEPT)) {
      this.appearances.delete(old);
      this.spare.push(...partsOf(appearance).map((graphics) => graphics.clear()));
    }
    return true;
  }

  prepare(wanted: (box: Box) => boolean, flashOn: boolean): void {
    this.container.visible = this.current?.box !== undefined && wanted(this.current.box);
    if (this.current?.flash) this.current.flash.visible = flashOn;
  }

  destroy(): void {
    for (const graphics of [...this.spare, ...[...this.appearances.values()].flatMap(partsOf)]) graphics.destroy();
    this.container.destroy();
  }
}

function build(shapes: readonly Shape[], spare: Graphics[]): Appearance {
  const flashing = shapes.filter(({ flash }) => flash);
  return {
    steady: graphicsOf(
      shapes.filter(({ flash }) => !flash),
      spare,
    ),
    flash: flashing.length > 0 ? graphicsOf(flashing, spare) : undefined,
    box:
      shapes.length > 0
        ? boxAround(
            shapes.flatMap(pointsOf),
            shapes.reduce((most, { width = 0 }) => Math.max(most, width), 1),
          )
        : undefined,
  };
}

const partsOf = ({ steady, flash }: Appearance): Graphics[] => (flash ? [steady, flash] : [steady]);
