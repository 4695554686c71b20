import { distanceToLine, dot, placeOn } from '../../model/geometry';
import type { Point } from '../../model/geometry';
import { Network, reversed } from '../../model/network';
import type { PointsDef, PointsEnd, Step } from '../../model/objects';
import type { Vertex } from '../../model/values';
import { must } from '../../util/collections';
import { commonOf } from '../format/drafts';
import type { Drafts } from '../format/drafts';
import type { Problems } from '../format/problems';
import type { Drawing } from './drawing';

/** Works out which of three legs is which. The toe faces the other two, and the normal leg is the straighter. */
function switchAt(
  at: Vertex,
  { leaving }: Drawing,
  network: Network,
  toeHint?: Vertex,
  normalHint?: Vertex,
): PointsEnd | string {
  const steps = leaving.get(at.key) ?? [];
  const headingOf = (step: Step): Point => placeOn(network.line(step), 0).heading;
  const best = (among: Step[], score: (step: Step) => number): Step | undefined => {
    const [first, second] = among.toSorted((a, b) => score(a) - score(b));
    return first !== undefined && (second === undefined || score(second) - score(first) > 1e-6) ? first : undefined;
  };
  const pick = (among: Step[], hint: Vertex | undefined, score: (step: Step) => number): Step | undefined =>
    best(
      among,
      hint
        ? (step) => (leaving.get(hint.key)?.includes(reversed(step)) ? -1 : distanceToLine(hint, network.line(step)))
        : score,
    );

  const toe = pick(steps, toeHint, (step) =>
    steps.reduce((sum, other) => sum + dot(headingOf(step), headingOf(other)), 0),
  );
  if (toe === undefined) return `cannot tell which line at ${at.key} is the toe; add "toe:" with a place on it`;
  const legs = steps.filter((step) => step !== toe);
  const normal = pick(legs, normalHint, (step) => dot(headingOf(step), headingOf(toe)));
  if (normal === undefined) return `cannot tell which leg at ${at.key} is normal; add "normal:" with a place on it`;
  const tracks = new Set(steps.map((step) => network.leg(step).track));
  if (tracks.size > 1) return `the lines at ${at.key} must be in one track, but are in ${[...tracks].join(' and ')}`;
  const reverse = must(
    legs.find((step) => step !== normal),
    'reverse leg',
  );
  return { at: { x: at.x, y: at.y }, track: network.leg(toe).track, toe, normal, reverse };
}

export function buildPoints(drafts: Drafts, drawing: Drawing, problems: Problems): PointsDef[] {
  const network = new Network({ legs: drawing.legs, objects: [] });
  const taken = new Map<string, string>();
  return drafts.points.map((draft) => {
    const { id, value, where } = draft;
    const ends = value.at.flatMap((at, index) => {
      const steps = drawing.leaving.get(at.key) ?? [];
      const other = taken.get(at.key);
      taken.set(at.key, id);
      if (other) problems.error(where, `points ${other} are already at ${at.key}`);
      else if (steps.length === 3) {
        const end = switchAt(at, drawing, network, value.toe[index], value.normal[index]);
        if (typeof end !== 'string') return [end];
        problems.error(where, end);
      } else if (drafts.drawingWhole) {
        problems.error(where, `points need three lines to meet, but at ${at.key} there are ${steps.length}`);
      }
      return [];
    });
    return { ...commonOf(draft), kind: 'points', ends, selfRestoring: value.selfRestoring };
  });
}
