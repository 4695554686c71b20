import type { Container } from 'pixi.js';
import type { Box, Point } from '../../lib/model/geometry';
import type { Camera } from './camera';

/** Something that a feature draws for itself, above the labels and in the window's pixels. */
export interface DiagramLayer {
  readonly container: Container;
  /** The room that it now takes, in the site's units. Labels keep clear of that. */
  readonly boxes: Box[];
  /** Returns whether it now looks different. */
  prepare(camera: Camera, pixelRatio: number, moved: boolean): boolean;
  /** What a click at a place would do, if it has anything there. */
  pickAt(at: Point): (() => void) | undefined;
  destroy(): void;
}
