import { boxAround } from '../../model/geometry';
import { isTrack, placeOf, sidesOf } from './graph';
import type { Item, Source } from './source';
import { written } from './strokes';

/** About what one screen shows with every label legible, in the source's units. */
const VIEW_WIDTH = 900;
/** TS2 places text by its top left corner, and we by its middle. This is its character size. */
const CHARACTER = { width: 7, height: 18 };

export function sceneryOf(
  { items }: Source,
  lines: readonly Item[],
): Record<'platforms' | 'labels' | 'scenery', unknown[]> {
  const ofType = (...types: string[]): Item[] =>
    [...items.values()].filter(({ __type__: type }) => types.includes(type));
  const corners = (item: Item): string[] => sidesOf(item).map((side) => written(placeOf({ item, side })));
  return {
    platforms: ofType('PlatformItem').flatMap(({ x, y, xf = x, yf = y, trackCode }) => {
      // Trimmed, to leave room for the signals and names that we draw beside the line.
      const inset = Math.min(3, Math.abs(yf - y) / 4) * Math.sign(yf - y);
      return x === xf || y === yf
        ? []
        : {
            box: `${written({ x, y: y + inset })} ${written({ x: xf, y: yf - inset })}`,
            name: trackCode.slice(0, 200) || undefined,
          };
    }),
    labels: ofType('Place', 'TextItem').flatMap(({ x, y, name, __type__: type }) => {
      const at = written({ x: x + (name.length * CHARACTER.width) / 2, y: y + CHARACTER.height / 2 });
      return name ? { at, text: name.slice(0, 200), style: type === 'Place' ? 'place' : undefined } : [];
    }),
    scenery: lines
      .filter((item) => item.__type__ === 'LineItem' && new Set(corners(item)).size > 1)
      .map((item) => corners(item).join(' ')),
  };
}

/** Cuts a wide layout into screens, each named after a place in it. */
export function viewsOf({ items }: Source): { name: string; box: string }[] {
  const all = [...items.values()];
  const places = all.filter(isTrack).flatMap((item) => sidesOf(item).map((side) => placeOf({ item, side })));
  const whole = boxAround(places, 30);
  const count = Math.min(9, Math.ceil((whole.right - whole.left) / VIEW_WIDTH));
  const width = (whole.right - whole.left) / count;
  return Array.from({ length: count > 1 ? count : 0 }, (_, index) => whole.left + index * width).flatMap(
    (left, index) => {
      const inside = ({ x }: { x: number }): boolean => x >= left && x <= left + width;
      if (!places.some(inside)) return [];
      const { top, bottom } = boxAround(places.filter(inside), 30);
      const name =
        all.find((item) => item.__type__ === 'Place' && item.name && inside(item))?.name.slice(0, 200) ??
        `Part ${index + 1}`;
      return {
        name,
        box: `${written({ x: Math.round(left - 15), y: top })} ${written({ x: Math.round(left + width + 15), y: bottom })}`,
      };
    },
  );
}
