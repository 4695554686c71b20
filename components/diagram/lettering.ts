import { Container, Text } from 'pixi.js';
import { boxAround, centreOf, overlaps } from '../../lib/model/geometry';
import type { Box, Point } from '../../lib/model/geometry';
import type { Network } from '../../lib/model/network';
import type { ObjectDef } from '../../lib/model/objects';
import type { Layout } from '../../lib/model/site';
import type { Camera } from './camera';
import { Labeller } from './labels';
import type { Label, Measure } from './labels';
import { palette } from './palette';

const FONT = 'Atkinson Hyperlegible Next';

export const MONO = 'Atkinson Hyperlegible Mono';

export const loadFonts = (): Promise<unknown> =>
  Promise.allSettled(
    [`400 16px "${FONT}"`, `700 16px "${FONT}"`, `700 16px "${MONO}"`].map((font) => document.fonts.load(font)),
  );

function measurer(): Measure {
  const context = document.createElement('canvas').getContext('2d');
  const widths = new Map<string, number>();
  return (text, bold) => {
    const key = `${bold} ${text}`;
    if (context && !widths.has(key)) {
      context.font = `${bold ? 700 : 400} 100px "${FONT}"`;
      widths.set(key, context.measureText(text).width / 100);
    }
    return widths.get(key) ?? text.length * 0.6;
  };
}

/** The labels, drawn unscaled and on whole device pixels, so that they are sharp at any zoom. */
export class Lettering {
  readonly container = new Container();
  private readonly measure = measurer();
  private labeller: Labeller | undefined;
  private readonly texts = new Map<number, Text>();
  private placed: { scale: number; labels: Label[] } | undefined;

  constructor(
    private readonly layout: Layout,
    private readonly network: Network,
  ) {}

  /** Labels these objects, and no others. */
  take(defs: readonly ObjectDef[]): void {
    // The layout's order says which label chooses first.
    const order = ({ id }: ObjectDef): number => this.network.indexOf(id) ?? 0;
    const objects = defs.toSorted((a, b) => order(a) - order(b));
    this.labeller = new Labeller({ ...this.layout, objects }, this.network, this.measure);
    this.placed = undefined;
  }

  /** A label gives way to whatever has `covered` its place. */
  prepare(camera: Camera, pixelRatio: number, covered: readonly Box[]): void {
    if (this.placed?.scale !== camera.scale)
      this.placed = { scale: camera.scale, labels: this.labeller?.at(camera.scale) ?? [] };
    const { visible } = camera;
    // A name cut by the edge would read as another: 11 as 1.
    const whollyVisible = ({ box }: Label): boolean =>
      box.left >= visible.left &&
      box.right <= visible.right &&
      overlaps(box, visible) &&
      !covered.some((other) => overlaps(box, other));
    const shown = new Set<Text>();
    const snap = (px: number): number => Math.round(px * pixelRatio) / pixelRatio;
    for (const label of this.placed.labels.filter(whollyVisible)) {
      const text = this.textFor(label);
      if (text.style.fontSize !== label.sizePx) text.style.fontSize = label.sizePx;
      if (text.resolution !== pixelRatio) text.resolution = pixelRatio;
      const { px, py } = camera.siteToPixel(centreOf(label.box));
      text.position.set(snap(px - text.width / 2), snap(py - text.height / 2));
      shown.add(text);
    }
    for (const text of this.texts.values()) text.visible = shown.has(text);
  }

  /** The object whose name is written at a place. */
  objectAt(at: Point): string | undefined {
    return this.placed?.labels.find(({ box }) => overlaps(box, boxAround([at], 1)))?.object;
  }

  private textFor({ key, text, sizePx, colour, bold }: Label): Text {
    const style = {
      fontFamily: FONT,
      fontSize: sizePx,
      fontWeight: bold ? '700' : '400',
      fill: palette[colour],
    } as const;
    const made = this.texts.get(key) ?? this.container.addChild(new Text({ text, style }));
    this.texts.set(key, made);
    // A key comes to stand for another label when other objects are taken.
    if (made.text !== text || made.style.fill !== style.fill || made.style.fontWeight !== style.fontWeight)
      Object.assign(made, { text, style });
    return made;
  }
}
