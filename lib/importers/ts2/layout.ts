import { append, must, unique } from '../../util/collections';
import { boxAround, lineLength, linesCross, overlaps } from '../../model/geometry';
import { Graph, isLine, isSignal, placeOf, sidesOf } from './graph';
import { plainLineAhead, pointsSets, walkRoutes } from './routes';
import { sceneryOf } from './scenery';
import { makeSections } from './sections';
import type { Section } from './sections';
import type { Item, Source } from './source';
import { Strokes, written } from './strokes';
import type { Stroke } from './strokes';
import type { Naming } from './timetable';

const isShunt = (item: Item): boolean => /SHUNT|SIDING|MANOEUVRE|_CV/i.test(item.signalType);

/** Hands out names that are legal and unique, since those in TS2 need be neither. */
function namer(): (wanted: string) => string {
  const taken = new Set<string>();
  return (wanted) => {
    const legal =
      wanted
        .normalize('NFD')
        .replace(/\p{M}/gu, '')
        .replace(/[^A-Za-z0-9-]+/g, '_')
        .slice(0, 28)
        .replace(/^_|_$/g, '') || 'X';
    let name = legal;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${legal}_${copy}`;
    taken.add(name.toLowerCase());
    return name;
  };
}

const single = <T>(values: T[]): T | T[] | undefined => (values.length > 1 ? values : values[0]);

/** For each section, those that it is drawn across without the source tying them: bridges. */
function bridges(drawn: Map<Section, Stroke[]>, tied: (a: Section, b: Section) => boolean): Map<Section, Section[]> {
  const lines = [...drawn].flatMap(([section, strokes]) =>
    strokes.filter(({ hidden }) => !hidden).map(({ line }) => ({ section, line, box: boxAround(line, 1) })),
  );
  const found = new Map<Section, Section[]>();
  for (const [index, a] of lines.entries()) {
    for (const b of lines.slice(0, index)) {
      if (a.section === b.section || !overlaps(a.box, b.box) || tied(a.section, b.section)) continue;
      if (linesCross(a.line, b.line)) append(found, a.section, b.section);
    }
  }
  return found;
}

/** The contents of a layout file. Maps keep their order, whereas an object would put numeric names first. */
export function layoutOf(
  source: Source,
  warn: (text: string) => void,
): { layout: Record<string, Map<string, unknown> | unknown[]>; naming: Naming } {
  const graph = new Graph(source);
  const walked = walkRoutes(source, graph);
  const { sections, sectionOf, diamonds, scenery } = makeSections(source, graph);
  const strokes = new Strokes(graph);
  const nameFor = namer();

  const signalItems = [...source.items.values()].filter(isSignal);
  const isBuffer = (item: Item): boolean =>
    /^BUFFER$/i.test(item.signalType) && !walked.some(({ passes }) => passes.has(item));
  const sets = pointsSets(source, walked, warn);
  const names = new Map<Item, string>();
  for (const item of signalItems) names.set(item, nameFor(item.name || `S${item.id}`));
  for (const set of sets) {
    const first = must(set[0], 'points');
    const name = nameFor(/^[\d\W]|^$/.test(first.name) ? `P${first.name || first.id}` : first.name);
    for (const item of set) names.set(item, name);
  }
  const nameOf = (item: Item): string => must(names.get(item), item.id);
  const lead = (section: Section): Item =>
    section.points ?? section.items.find(isLine) ?? must(section.items[0], 'item');
  const trackNames = new Map(sections.map((section) => [section, nameFor(`T${lead(section).id}`)]));
  const trackOf = (section: Section | undefined): string => must(section && trackNames.get(section), 'track');

  const crossed = new Map<Section | undefined, (Section | undefined)[]>();
  for (const [a, b] of diamonds) append(crossed, sectionOf.get(a), sectionOf.get(b));
  const tied = (a: Section, b: Section): boolean => Boolean(crossed.get(a)?.includes(b) || crossed.get(b)?.includes(a));
  const drawn = new Map(sections.map((section) => [section, strokes.of(section)]));
  const over = bridges(drawn, tied);

  const tracks = [...drawn].map(([section, lines]): [string, unknown] => {
    const longest = must(lines.toSorted((a, b) => lineLength(b.line) - lineLength(a.line))[0], 'line');
    const totalM = lines.reduce((sum, { lengthM }) => sum + lengthM, 0);
    // A section's length is given as that of its longest line, with the rest in proportion.
    const share = lineLength(longest.line) / lines.reduce((sum, { line }) => sum + lineLength(line), 0) || 1;
    const speedMs = Math.min(
      ...(section.items.some(isLine) ? section.items.filter(isLine) : section.items).map(
        (item) => item.maxSpeed || source.defaultSpeedMs,
      ),
    );
    return [
      trackOf(section),
      {
        draw: single(lines.filter(({ hidden }) => !hidden).map(({ text }) => text)),
        hidden: single(lines.filter(({ hidden }) => hidden).map(({ text }) => text)),
        lengthM: Math.min(100_000, Math.max(1, Math.round(totalM * share))),
        speedKmh: Math.min(1000, Math.max(1, Math.round(speedMs * 3.6))),
        crosses: single(
          unique(crossed.get(section) ?? [])
            .filter((other) => other !== section)
            .map(trackOf),
        ),
        passesOver: single(unique(over.get(section) ?? []).map(trackOf)),
        sourceId: lead(section).id,
      },
    ];
  });

  const points = sets.map((set): [string, unknown] => {
    const first = must(set[0], 'points');
    // A leg is named by the joint at its far end, or by a place on it where two legs end at the same joint.
    const hint = (side: 'previous' | 'next') =>
      single(
        set.map((item) => {
          const ends = must(drawn.get(must(sectionOf.get(item), 'section')), 'lines').map(({ text }) =>
            text.split(' ').at(-1),
          );
          const end = ends[sidesOf(item).indexOf(side)];
          return ends.filter((each) => each === end).length === 1 ? end : written(placeOf({ item, side }));
        }),
      );
    return [
      nameOf(first),
      {
        at: single(set.map((item) => strokes.centre(item))),
        toe: hint('previous'),
        normal: hint('next'),
        sourceId: first.id,
      },
    ];
  });

  const signals = signalItems.map((item): [string, unknown] => {
    const routed = walked.some(({ entrance }) => entrance === item);
    const automatic = !routed && plainLineAhead(item, graph, (next) => !isShunt(next));
    return [
      nameOf(item),
      {
        type: isBuffer(item) ? 'buffer' : isShunt(item) ? 'shunt' : automatic ? 'automatic' : undefined,
        at: strokes.joint({ item, side: 'next' }),
        berth: trackOf(sectionOf.get(item)),
        label: item.name && item.name !== nameOf(item) ? item.name.slice(0, 200) : undefined,
        sourceId: item.id,
      },
    ];
  });

  const routes = walked.map(({ id, entrance, exit, lies }): [string, unknown] => {
    const reverse = unique([...lies].flatMap(([item, isReverse]) => (isReverse ? nameOf(item) : [])));
    return [
      nameFor(`${nameOf(entrance)}-${nameOf(exit)}`),
      { from: nameOf(entrance), to: nameOf(exit), reverse: single(reverse), sourceId: id },
    ];
  });
  const layout = {
    tracks: new Map(tracks),
    points: new Map(points),
    signals: new Map(signals),
    routes: new Map(routes),
    ...sceneryOf(source, scenery),
  };
  const naming: Naming = {
    graph,
    trackOf: (item) => (sectionOf.has(item) ? trackOf(sectionOf.get(item)) : undefined),
    signalOf: (item) => (isBuffer(item) ? undefined : names.get(item)),
  };
  return { layout, naming };
}
