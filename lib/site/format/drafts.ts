import type { Common, ObjectDef } from '../../model/objects';
import type { Scenery } from '../../model/site';
import { line, NAME_PATTERN, NAME_RULE, settings } from '../../model/values';
import { fromCatalogue, kindNames, kindOf } from '../../railway/catalogue';
import { addAll } from '../../util/collections';
import { singleLine } from '../check/simulation/schema';
import type { Problems, Where } from './problems';
import * as schema from './schema';
import type { Entry, YamlFile } from './yaml-file';

export interface Draft<T> extends Entry<T> {
  interlocking: string;
}

/** What the layout files say, before it has been checked against itself. */
export interface Drafts {
  tracks: Draft<schema.TrackEntry>[];
  points: Draft<schema.PointsEntry>[];
  signals: Draft<schema.SignalEntry>[];
  routes: Draft<schema.RouteEntry>[];
  health: Draft<schema.HealthEntry>[];
  equipment: Draft<schema.EquipmentEntry>[];
  singleLines: Draft<{ tracks: string[]; permissive: boolean }>[];
  /** The objects of kinds that declare their own sections, which need no more building. */
  listed: { def: ObjectDef; where: Where }[];
  scenery: Scenery;
  /** Objects whose own problem has been reported. */
  refused: Set<string>;
  /** False when some of the drawing could not be read, so that gaps in it mean nothing. */
  drawingWhole: boolean;
}

const sections = fromCatalogue(() =>
  kindNames().flatMap((kind) => {
    const { section } = kindOf({ kind });
    return section
      ? {
          kind,
          name: section.name,
          entry: settings({ ...schema.common, ...section.settings }).prefault({}),
        }
      : [];
  }),
);

/** Each file is read in its turn, since a parsed one takes much memory. */
export function readDrafts(
  files: { interlocking: string; read: () => YamlFile | undefined }[],
  problems: Problems,
): Drafts {
  const scenery: Scenery = { platforms: [], labels: [], lines: [] };
  const drafts: Drafts = {
    tracks: [],
    points: [],
    signals: [],
    routes: [],
    health: [],
    equipment: [],
    singleLines: [],
    listed: [],
    scenery,
    refused: new Set(),
    drawingWhole: true,
  };
  const taken = new Map<string, Entry<unknown>>();

  for (const { interlocking, read } of files) {
    const file = read();
    if (!file) {
      drafts.drawingWhole = false;
      continue;
    }
    const own = <T>(entries: Entry<T>[]): Draft<T>[] =>
      entries.flatMap((entry) => {
        if (!NAME_PATTERN.test(entry.id)) problems.error(entry.where, NAME_RULE);
        const first = taken.get(entry.id.toLowerCase());
        if (!first) taken.set(entry.id.toLowerCase(), entry);
        else problems.error(entry.where, `the name is already used at ${first.where.file}:${first.where.line}`);
        return first ? [] : [{ id: entry.id, value: entry.value, where: entry.where, interlocking }];
      });
    file.allowOnly([
      'tracks',
      'points',
      'signals',
      'routes',
      'health',
      'equipment',
      ...sections().map(({ name }) => name),
      'singleLines',
      'platforms',
      'labels',
      'scenery',
    ]);
    const tracks = file.named(['tracks'], schema.track);
    const kept = own(tracks);
    if (file.refused.size > 0 || kept.length < tracks.length) drafts.drawingWhole = false;
    addAll(drafts.tracks, kept);
    addAll(drafts.points, own(file.named(['points'], schema.points)));
    addAll(drafts.signals, own(file.named(['signals'], schema.signal)));
    addAll(drafts.routes, own(file.named(['routes'], schema.route)));
    addAll(drafts.health, own(file.named(['health'], schema.health)));
    addAll(drafts.equipment, own(file.named(['equipment'], schema.equipment)));
    for (const { kind, name, entry } of sections()) {
      for (const draft of own(file.named([name], entry)))
        drafts.listed.push({ def: { ...draft.value, ...commonOf(draft), kind } as ObjectDef, where: draft.where });
    }
    addAll(
      drafts.singleLines,
      file.named(['singleLines'], singleLine).map((entry) => ({ ...entry, interlocking })),
    );
    for (const { value } of file.listed(['platforms'], schema.platform)) scenery.platforms.push(value);
    for (const { value } of file.listed(['labels'], schema.label)) scenery.labels.push(value);
    for (const { value } of file.listed(['scenery'], line)) scenery.lines.push(value);
    for (const id of file.refused) drafts.refused.add(id);
  }
  return drafts;
}

/** The fields that every kind of object takes from its entry. Binding fills in the bits later. */
export function commonOf({
  id,
  interlocking,
  value,
}: Draft<Partial<Pick<Common, 'label' | 'sourceId' | 'stem' | 'with'>>>): Common {
  const { label = id, sourceId, stem } = value;
  return { id, label, interlocking, sourceId, stem, with: value.with, indications: [], controls: [] };
}
