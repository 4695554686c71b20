import { BoxIndex } from '../../model/box-index';
import { boxAround, distance, distanceToLine, linesCross, overlaps } from '../../model/geometry';
import type { Box } from '../../model/geometry';
import { legOf } from '../../model/network';
import { counterOf } from '../../model/objects';
import type { AxleCounterDef, PointsDef, TrackDef } from '../../model/objects';
import { append, groupBy, must, unique } from '../../util/collections';
import { commonOf } from '../format/drafts';
import type { Drafts } from '../format/drafts';
import type { Problems } from '../format/problems';
import type { Drawing } from './drawing';

export function buildTracks(
  drafts: Drafts,
  { legs }: Drawing,
  points: readonly PointsDef[],
  problems: Problems,
): (TrackDef | AxleCounterDef)[] {
  const known = new Set([...drafts.tracks.map(({ id }) => id), ...drafts.refused]);
  const legsOf = groupBy(legs.keys(), (index) => legs[index]?.track);
  const pointsOf = new Map<string, string[]>();
  for (const { id, ends } of points) for (const end of ends) append(pointsOf, end.track, id);
  const crosses = new Map<string, string[]>();
  for (const { id, value, where } of drafts.tracks) {
    if (!legsOf.has(id)) problems.error(where, 'draw is missing');
    for (const other of [...value.crosses, ...value.passesOver]) {
      if (!known.has(other) && drafts.drawingWhole) problems.error(where, `there is no track ${other}`);
    }
    for (const other of value.crosses.filter((each) => each !== id)) {
      append(crosses, id, other);
      append(crosses, other, id);
    }
  }
  return drafts.tracks.flatMap((draft) => {
    const { id, value } = draft;
    const counter = value.axleCounter ? counterOf(id) : undefined;
    const { label, interlocking, sourceId, stem, with: beside, indications, controls } = commonOf(draft);
    // Written out, since an object that is spread and then added to is slow to make and to read, and tracks are many.
    const track: TrackDef = {
      id,
      label,
      interlocking,
      sourceId,
      stem,
      with: beside,
      indications,
      controls,
      kind: 'track',
      legs: legsOf.get(id) ?? [],
      points: unique(pointsOf.get(id) ?? []),
      crosses: unique(crosses.get(id) ?? []),
      speedKmh: value.speedKmh,
      siding: value.siding,
      axleCounter: counter,
      lengthM: value.lengthM,
      gauge: value.gauge,
      provesGauge: value.provesGauge,
      routeReleaseS: value.routeReleaseS,
    };
    if (!counter) return [track];
    return [track, { ...commonOf(draft), sourceId: undefined, kind: 'axleCounter', id: counter, track: id }];
  });
}

/** Finds what is drawn but not declared: junctions without points, ends that nearly meet, and unexplained crossings. */
export function checkDrawing(drafts: Drafts, { legs, leaving }: Drawing, problems: Problems): void {
  const draftOf = new Map(drafts.tracks.map((draft) => [draft.id, draft]));
  const whereOf = (track: string) => must(draftOf.get(track), 'track').where;
  const declared = new Set(drafts.points.flatMap(({ value }) => value.at.map(({ key }) => key)));
  const closed = new Set(drafts.signals.map(({ value }) => value.at.key));
  const shown = legs.filter((leg) => !leg.hidden).map((leg, index) => ({ leg, index, box: boxAround(leg.line, 4) }));
  const drawn = new BoxIndex(shown);
  const around = (box: Box): typeof shown => drawn.near(box).sort((a, b) => a.index - b.index);

  for (const [key, steps] of leaving) {
    const step = must(steps.at(-1), 'step');
    const leg = must(legs[legOf(step)], 'leg');
    if (steps.length > 3) {
      problems.error(whereOf(leg.track), `${steps.length} lines end at ${key}; draw a crossing as two unbroken lines`);
    } else if (steps.length === 3 && !declared.has(key) && drafts.refused.size === 0) {
      problems.error(whereOf(leg.track), `three lines meet at ${key}, but there are no points there`);
    } else if (steps.length === 1 && !declared.has(key) && !closed.has(key) && !key.includes('#')) {
      const at = must(step & 1 ? leg.line.at(-1) : leg.line[0], 'end');
      const spot = boxAround([at], 1);
      const near = around(spot).find(
        (other) => other.leg !== leg && overlaps(other.box, spot) && distanceToLine(at, other.leg.line) < 4,
      );
      if (!near || drafts.refused.size > 0) continue;
      const touching = near.leg.line.every((each) => distance(each, at) > 4);
      if (touching && near.leg.track === leg.track) {
        problems.error(whereOf(leg.track), `its lines meet at ${key} with no points there`);
        continue;
      }
      const advice = touching ? 'put points there, or move it' : 'give both lines the same end';
      problems.warning(whereOf(leg.track), `its end at ${key} is not joined to ${near.leg.track}; ${advice}`);
    }
  }

  const explained = (a: string, b: string): boolean => {
    const { crosses, passesOver } = must(draftOf.get(a), 'track').value;
    return crosses.includes(b) || passesOver.includes(b);
  };
  // A crossing is reported at the line that was written later.
  for (const { leg, box, index } of shown) {
    for (const { leg: other, index: otherIndex, box: otherBox } of around(box)) {
      if (otherIndex >= index || leg.track === other.track || !overlaps(box, otherBox)) continue;
      if (!linesCross(leg.line, other.line)) continue;
      if (explained(leg.track, other.track) || explained(other.track, leg.track)) continue;
      const advice = `add "crosses: ${other.track}" for a diamond or "passesOver: ${other.track}" for a bridge`;
      problems.warning(whereOf(leg.track), `it is drawn across ${other.track}; ${advice}`);
    }
  }
}
