/** Chooses which labels fit at a zoom, and where, so that none overlaps another or a symbol. */
import { add, boxAround, centreOf, leftOf, lineLength, placeOn, segments } from '../../lib/model/geometry';
import type { Box, Point } from '../../lib/model/geometry';
import type { Network } from '../../lib/model/network';
import { isFixed } from '../../lib/model/objects';
import type { ObjectDef } from '../../lib/model/objects';
import type { Layout } from '../../lib/model/site';
import { kindOf } from '../../lib/railway/catalogue';
import { BoxIndex } from '../../lib/model/box-index';
import type { Colour } from './palette';
import { badgePose, equipmentSize, HEAD_RADIUS, pointsMarkPose, signalPose, trackPose } from './places';
import { arrowPoses } from './scenery';
import { offset, rectangle, upright } from './shapes';
import { kindSymbol } from './symbols';
import { BADGE_SIZE } from './symbols/marks';
import { POST_LENGTH, signalBadgeAt } from './symbols/signal';

const styles = {
  place: { size: 19, minPx: 12, fromScale: 0, colour: 'text', bold: true },
  signal: { size: 14, minPx: 11, fromScale: 0.25, colour: 'text', bold: true },
  line: { size: 14, minPx: 11, fromScale: 0.25, colour: 'dimText', bold: false },
  platform: { size: 13, minPx: 10, fromScale: 0.55, colour: 'dimText', bold: true },
  points: { size: 12, minPx: 11, fromScale: 0.55, colour: 'post', bold: false },
  equipment: { size: 11, minPx: 11, fromScale: 0.8, colour: 'post', bold: false },
  track: { size: 11, minPx: 11, fromScale: 0.8, colour: 'dimText', bold: false },
} as const satisfies Record<string, { size: number; minPx: number; fromScale: number; colour: Colour; bold: boolean }>;

const MAX_PX = 24;

/** A label sits against `at`, on the side that `away` points to, or is centred on it. */
interface Spot {
  at: Point;
  away?: Point;
}

interface Wanted {
  text: string;
  object?: string;
  style: keyof typeof styles;
  spots: Spot[];
}

export interface Label {
  /** The same for a label at every zoom. */
  key: number;
  /** The object that it names, if any. */
  object?: string;
  text: string;
  /** In the site's units. */
  box: Box;
  sizePx: number;
  colour: Colour;
  bold: boolean;
}

/** The width of a text at a size of one pixel. */
export type Measure = (text: string, bold: boolean) => number;

const back = (heading: Point): Point => ({ x: -heading.x, y: -heading.y });

/** The room that symbols take in any of their states, so that a label never has to move for one. */
export function symbolBoxes(network: Network, objects = network.layout.objects): Box[] {
  const legs = objects.flatMap((def) => (def.kind === 'track' ? def.legs.map((leg) => network.leg(leg * 2)) : []));
  const track = legs.flatMap(({ line, hidden }) => {
    return (hidden ? [] : segments(line)).flatMap(([from, to]) => {
      if (from.x === to.x || from.y === to.y) return boxAround([from, to], 4);
      const count = Math.ceil(lineLength([from, to]) / 6) + 1;
      return Array.from({ length: count }, (_, index) => boxAround([placeOn([from, to], index * 6).at], 4));
    });
  });
  const symbols = objects.flatMap((def): Box[] => {
    if (def.kind === 'points')
      return def.ends.map((end) => boxAround([pointsMarkPose(end, network).at], BADGE_SIZE / 2));
    if (def.kind === 'axleCounter') {
      const pose = badgePose(network.get('track', def.track), network);
      return [-19, 0, 19].map((along) => boxAround([offset(pose, along, 0)], BADGE_SIZE / 2));
    }
    if (def.kind === 'track') return [boxAround(rectangle(trackPose(def, network), 10, 17))];
    if (def.kind === 'equipment' && def.at) {
      const { width, height, warningAt } = equipmentSize(def.type, { at: def.at, heading: def.heading });
      return [boxAround(rectangle(upright(def.at), width, height)), boxAround([warningAt], 8)];
    }
    if (def.kind !== 'signal')
      return def.kind === 'route'
        ? []
        : kindSymbol(def)
            .places(def, network)
            .map((at) => boxAround([at], BADGE_SIZE / 2));
    const [pose, badgeAt] = [signalPose(def), signalBadgeAt(def)];
    return [
      boxAround([pose.at], HEAD_RADIUS + 3),
      ...(isFixed(def) ? [] : [boxAround([offset(pose, -16, 0)], 9)]),
      ...(badgeAt ? [boxAround([badgeAt], BADGE_SIZE / 2)] : []),
    ];
  });
  return [...track, ...symbols, ...arrowPoses(network, legs).map((pose) => boxAround(rectangle(pose, 20, 8)))];
}

function wantedLabels({ scenery, objects }: Layout, network: Network): Wanted[] {
  const nudged = (at: Point): Spot[] => [
    { at },
    ...[
      { x: 0, y: -1 },
      { x: 0, y: 1 },
      { x: -1, y: 0 },
    ].map((away) => ({ at, away })),
  ];
  const namesOf = (def: ObjectDef): Wanted[] => {
    const text = def.label;
    if (def.kind === 'signal') {
      const pose = signalPose(def);
      const side = def.side === 'left' ? leftOf(def.heading) : back(leftOf(def.heading));
      const beside = { at: add(offset(pose, -8, 0), side, HEAD_RADIUS + 3.5), away: side };
      const ahead = { at: offset(pose, HEAD_RADIUS + 6, 0), away: def.heading };
      if (isFixed(def))
        return [
          {
            text,
            style: 'track',
            spots: [
              { at: add(pose.at, side, 12), away: side },
              { at: add(pose.at, side, -12), away: back(side) },
              ahead,
            ],
          },
        ];
      const behind = [0, 5].map((out) => ({
        at: add(offset(pose, -POST_LENGTH - 3, 0), side, out),
        away: back(def.heading),
      }));
      return [{ text, style: 'signal', spots: [...behind, beside, ahead] }];
    }
    if (def.kind === 'points') {
      return def.ends.map((end) => {
        const { heading, outward } = pointsMarkPose(end, network);
        const spots = [0, -10, 10].map((along) => ({
          at: add(add(end.at, outward, 9), heading, along),
          away: outward,
        }));
        return { text, style: 'points', spots };
      });
    }
    if (def.kind === 'equipment' && def.at) {
      const { at, heading } = def;
      const { width, height } = equipmentSize(def.type, { at, heading });
      const ways = [
        { x: 0, y: -1 },
        { x: 0, y: 1 },
        { x: -1, y: 0 },
      ];
      return [
        {
          text,
          style: 'equipment',
          spots: ways.map((away) => ({ at: add(at, away, (away.x ? width : height) / 2 + 2.5), away })),
        },
      ];
    }
    if (def.kind !== 'track')
      return kindOf(def).section
        ? kindSymbol(def)
            .places(def, network)
            .map((at) => ({
              text,
              style: 'equipment',
              spots: nudged(at).flatMap(({ away }) => (away ? { at: add(at, away, BADGE_SIZE / 2 + 2.5), away } : [])),
            }))
        : [];
    if (def.legs.every((leg) => network.leg(leg * 2).hidden)) return [];
    const pose = trackPose(def, network);
    const up = leftOf(pose.heading);
    const spots = [
      { at: offset(pose, 0, 11), away: up },
      { at: offset(pose, 0, -11), away: back(up) },
    ];
    const aside = [-26, 26].flatMap((along) => [
      { at: offset(pose, along, 5), away: up },
      { at: offset(pose, along, -5), away: back(up) },
    ]);
    return [{ text, style: 'track', spots: [...spots, ...aside] }];
  };
  const all: Wanted[] = [
    ...scenery.labels.map(({ text, style, at }) => ({ text, style, spots: nudged(at) })),
    ...scenery.platforms
      .filter(({ name }) => name)
      .map(({ name, box }): Wanted => ({ text: name, style: 'platform', spots: [{ at: centreOf(box) }] })),
    ...objects.flatMap((def) => namesOf(def).map((name) => ({ ...name, object: def.id }))),
  ];
  return Object.keys(styles).flatMap((style) => all.filter((each) => each.style === style));
}

export class Labeller {
  private readonly wanted: Wanted[];
  private readonly symbols: BoxIndex<{ box: Box }>;
  private readonly platforms: BoxIndex<{ box: Box }>;

  constructor(
    layout: Layout,
    network: Network,
    private readonly measure: Measure,
  ) {
    this.wanted = wantedLabels(layout, network);
    this.symbols = new BoxIndex(symbolBoxes(network, layout.objects).map((box) => ({ box })));
    this.platforms = new BoxIndex(layout.scenery.platforms);
  }

  /** `scale` is pixels to a unit. The more important labels choose first, and one with no free spot is left out. */
  at(scale: number): Label[] {
    const placed = new BoxIndex<{ box: Box }>();
    return this.wanted.flatMap(({ text, object, style, spots }, key): Label[] => {
      const { size, minPx, fromScale, colour, bold } = styles[style];
      if (scale < fromScale) return [];
      const sizePx = Math.max(minPx, Math.min(MAX_PX, Math.round(size * scale)));
      const half = { x: (this.measure(text, bold) * sizePx + 4) / scale / 2, y: (sizePx * 0.45) / scale };
      const free = spots
        .map(({ at, away = { x: 0, y: 0 } }): Box => {
          const [x, y] = [at.x + Math.sign(Math.round(away.x)) * half.x, at.y + Math.sign(Math.round(away.y)) * half.y];
          return { left: x - half.x, right: x + half.x, top: y - half.y, bottom: y + half.y };
        })
        .filter((box) => !this.symbols.overlaps(box) && !placed.overlaps(box));
      const box = free.find((each) => !this.platforms.overlaps(each)) ?? (style === 'track' ? undefined : free[0]);
      if (box) placed.add({ box });
      return box ? [{ key, object, text, box, sizePx, colour, bold }] : [];
    });
  }
}
