import { dot } from '../../model/geometry';
import type { Point } from '../../model/geometry';
import { Network } from '../../model/network';
import type { Leg, ObjectDef } from '../../model/objects';
import { addAll } from '../../util/collections';
import type { Drafts } from '../format/drafts';
import type { Problems, Where } from '../format/problems';
import { buildDrawing } from './drawing';
import { buildEquipment, parentOf } from './equipment-objects';
import { buildPoints } from './points';
import { buildRoutes } from './routes';
import { buildSignals } from './signals';
import { buildTracks, checkDrawing } from './tracks';

export interface BuiltObjects {
  legs: Leg[];
  objects: ObjectDef[];
  /** Where an object was written; for one that was derived, where its source was. */
  whereOf: (def: ObjectDef) => Where;
}

export function buildObjects(
  drafts: Drafts,
  { deriveRoutes, down }: { deriveRoutes: boolean; down: Point },
  problems: Problems,
): BuiltObjects {
  const drawing = buildDrawing(
    drafts.tracks,
    drafts.points.flatMap(({ value }) => value.at),
  );
  const { legs } = drawing;
  if (drafts.drawingWhole) checkDrawing(drafts, drawing, problems);
  const points = buildPoints(drafts, drawing, problems);
  const objects: ObjectDef[] = [
    ...buildTracks(drafts, drawing, points, problems),
    ...points,
    ...buildSignals(drafts, drawing, problems),
  ];
  const network = new Network({ legs, objects });
  for (const route of buildRoutes(drafts, network, deriveRoutes, problems)) {
    objects.push({ ...route, runs: dot(network.get('signal', route.entrance).heading, down) < 0 ? 'up' : 'down' });
  }
  addAll(
    objects,
    drafts.listed.map(({ def }) => def),
  );
  addAll(objects, buildEquipment(drafts, objects, down, problems));

  const { tracks, signals, routes, health, equipment } = drafts;
  const written = new Map(
    [...tracks, ...drafts.points, ...signals, ...routes, ...health, ...equipment].map((each) => [each.id, each.where]),
  );
  for (const { def, where } of drafts.listed) written.set(def.id, where);
  const whereOf = (def: ObjectDef): Where => {
    return { file: '', line: 1, ...(written.get(def.id) ?? written.get(parentOf(def))), object: def.id };
  };
  const taken = new Map<string, ObjectDef>();
  for (const def of objects) {
    const other = taken.get(def.id.toLowerCase());
    if (other) problems.error(whereOf(def), `a ${other.kind} and a ${def.kind} both have this name`);
    taken.set(def.id.toLowerCase(), def);
  }
  return { legs, objects, whereOf };
}
