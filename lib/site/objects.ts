import { commonOf } from './drafts';
import type { Drafts } from './drafts';
import { buildDrawing } from './drawing';
import type { HealthDef, Leg, ObjectDef } from './model';
import { Network } from './network';
import { buildPoints } from './points';
import type { Problems, Where } from './problems';
import { buildRoutes } from './routes';
import { buildSignals } from './signals';
import { buildTracks, checkDrawing } from './tracks';

/** The object whose entry gives rise to this one: a route's entrance, an axle counter's track, or else itself. */
const parentOf = (def: ObjectDef): string =>
  def.kind === 'route' ? def.entrance : def.kind === 'axleCounter' ? def.track : def.id;

export interface Built {
  legs: Leg[];
  objects: ObjectDef[];
  /** Where an object was written; for one that was derived, where its source was. */
  whereOf: (def: ObjectDef) => Where;
}

export function buildObjects(drafts: Drafts, deriveRoutes: boolean, problems: Problems): Built {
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
  objects.push(...buildRoutes(drafts, new Network({ legs, objects }), deriveRoutes, problems));
  objects.push(...buildHealth(drafts, objects, problems));

  const { tracks, signals, routes, health } = drafts;
  const written = new Map(
    [...tracks, ...drafts.points, ...signals, ...routes, ...health].map((each) => [each.id, each.where]),
  );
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

/** A health bit covers the objects that it names, with their routes and axle counters, or else its whole interlocking. */
function buildHealth(drafts: Drafts, objects: readonly ObjectDef[], problems: Problems): HealthDef[] {
  const known = new Set([...objects.map(({ id }) => id), ...drafts.refused]);
  return drafts.health.map((draft) => {
    const named = draft.value.covers;
    for (const id of named ?? []) {
      if (!known.has(id) && drafts.drawingWhole)
        problems.error(draft.where, `it covers ${id}, but there is no such object`);
    }
    const covered = (def: ObjectDef): boolean => {
      if (!named) return def.interlocking === draft.interlocking;
      return named.includes(def.id) || named.includes(parentOf(def));
    };
    return { ...commonOf(draft), kind: 'health', covers: objects.filter(covered).map(({ id }) => id) };
  });
}
