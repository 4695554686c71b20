/** Turns drawn lines into legs that join at nodes. */
import { add, distance, distanceToSegment, dot, lineLength, segments } from '../../model/geometry';
import type { Point } from '../../model/geometry';
import type { Leg, Step } from '../../model/objects';
import type { Vertex } from '../../model/values';
import { append, must } from '../../util/collections';
import type { Draft } from '../format/drafts';
import type { TrackEntry } from '../format/schema';

export interface Drawing {
  legs: Leg[];
  /** The steps that leave each place where lines end. */
  leaving: Map<string, Step[]>;
}

interface Stroke {
  line: Vertex[];
  hidden: boolean;
  track: Draft<TrackEntry>;
  /** Metres to a drawn unit: a section's length is that of its longest line. */
  scale: number;
}

const endsOf = (line: Vertex[]): [Vertex, Vertex] => [must(line[0], 'start'), must(line.at(-1), 'end')];

/** Cuts the stroke that runs through `at`, so that points can be put part-way along a line. */
function cut(strokes: Stroke[], at: Vertex): void {
  for (const stroke of strokes) {
    if (endsOf(stroke.line).some((end) => distance(end, at) === 0)) continue;
    const index = segments(stroke.line).findIndex(([from, to]) => distanceToSegment(at, from, to) < 0.01);
    if (index < 0) continue;
    const apart = (vertex: Vertex): boolean => distance(vertex, at) > 0;
    strokes.push({ ...stroke, line: [at, ...stroke.line.slice(index + 1).filter(apart)] });
    stroke.line = [...stroke.line.slice(0, index + 1).filter(apart), at];
    return;
  }
}

export function buildDrawing(tracks: readonly Draft<TrackEntry>[], pointsAt: readonly Vertex[]): Drawing {
  const strokes = tracks.flatMap((track): Stroke[] => {
    const { draw, hidden, lengthM } = track.value;
    const scale = lengthM / Math.max(1, ...[...draw, ...hidden].map(lineLength));
    return [...draw, ...hidden].map((line, index) => ({ line, hidden: index >= draw.length, track, scale }));
  });
  const ends = new Map(pointsAt.map(({ key }): [string, Stroke[]] => [key, []]));
  for (const stroke of strokes) for (const end of endsOf(stroke.line)) ends.get(end.key)?.push(stroke);
  for (const at of pointsAt) if (ends.get(at.key)?.length === 1) cut(strokes, at);

  const nodes = new Map<string, number>();
  const leaving = new Map<string, Step[]>();
  const nodeFor = ({ key }: Vertex, step: Step): number => {
    append(leaving, key, step);
    if (!nodes.has(key)) nodes.set(key, nodes.size);
    return must(nodes.get(key), 'node');
  };
  const legs = strokes.map(({ line, hidden, track, scale }, index): Leg => {
    const [start, end] = endsOf(line);
    const along = track.value.direction && dot(add(end, start, -1), track.value.direction);
    return {
      track: track.id,
      line: line.map(({ x, y }): Point => ({ x, y })),
      nodes: [nodeFor(start, index * 2), nodeFor(end, index * 2 + 1)],
      lengthM: Math.max(0.1, lineLength(line) * scale),
      hidden,
      oneWay: along ? index * 2 + (along > 0 ? 0 : 1) : undefined,
    };
  });
  return { legs, leaving };
}
