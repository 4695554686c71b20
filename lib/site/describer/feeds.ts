import { isFixed } from '../model';
import type { BerthDef, FeedAreaDef, FeedDef, ObjectDef } from '../model';
import type { Network } from '../network';
import type { Problems, Where } from '../problems';
import { NAME_PATTERN, NAME_RULE } from '../values';
import type { YamlFile } from '../yaml-file';
import { berthAt, hasBerth } from './derive';
import * as schema from './schema';
import { readSop, routeName } from './sop';

export interface ReadFeeds {
  feeds: FeedDef[];
  areas: FeedAreaDef[];
  /** An area that is drawn counts as an interlocking, with no link. */
  drawn: { id: string; name: string; layout: string; where: Where }[];
}

export function readFeeds(
  main: YamlFile,
  taken: readonly string[],
  textOf: (file: string, where: Where) => string | undefined,
  problems: Problems,
): ReadFeeds {
  const read: ReadFeeds = { feeds: [], areas: [], drawn: [] };
  for (const { id: feed, value, where } of main.named(['describer', 'feeds'], schema.feed)) {
    const { stomp, topic, heartbeatMs, recording, speed, quietMs, keepMs } = value;
    const source = stomp ? { broker: stomp, topic, heartbeatMs } : recording && { file: recording, speed };
    if (!NAME_PATTERN.test(feed)) problems.error(where, NAME_RULE);
    if (!source || (stomp && recording)) problems.error(where, 'give one of stomp and recording');
    else read.feeds.push({ id: feed, source, quietMs, keepMs });
    const areas = main.named(['describer', 'feeds', feed, 'areas'], schema.feedArea);
    if (!value.areas) problems.error(where, 'areas is missing');
    for (const { id, value: area, where: at } of areas) {
      const text = area.sop && textOf(area.sop, at);
      const sop = text === undefined ? { bits: [] } : readSop(text);
      if (!/^[A-Z\d]{2}$/.test(id))
        problems.error(at, 'an area is named by two capital letters or digits, as in the feed');
      if (taken.includes(id) || read.areas.some((each) => each.id === id))
        problems.error(at, 'this name is already used');
      if (typeof sop === 'string') problems.error({ file: area.sop ?? '', line: 1, object: id }, sop);
      const table: Exclude<typeof sop, string> & { id?: string; name?: string } =
        typeof sop === 'string' ? { bits: [] } : sop;
      if (table.id !== undefined && table.id !== id) problems.error(at, `${area.sop} is the table of area ${table.id}`);
      const name = area.name ?? table.name ?? id;
      read.areas.push({ id, name, feed, recorded: !stomp, bits: table.bits });
      if (area.layout) read.drawn.push({ id, name, layout: area.layout, where: at });
    }
  }
  return read;
}

/** Ties the signals and routes of drawn areas to their bits, by their berths' names. Returns those berths. */
export function bindFeeds(
  areas: readonly FeedAreaDef[],
  network: Network,
  whereOf: (def: ObjectDef) => Where,
  problems: Problems,
): BerthDef[] {
  const nameOf = (id: string): string => network.find(id)?.stem ?? id;
  return areas.flatMap(({ id: area, bits }) =>
    network.layout.objects.flatMap((def) => {
      if (def.interlocking !== area) return [];
      const types = def.kind === 'route' ? (def.class === 'main' ? [undefined, 'W'] : ['S', 'C']) : [];
      const names =
        def.kind === 'route'
          ? types.map((type) => routeName(nameOf(def.entrance), nameOf(def.exit), type))
          : [nameOf(def.id)];
      const type = def.kind === 'route' ? 'RTE' : def.kind === 'signal' && !isFixed(def) && 'SIG';
      def.feed = { bit: names.flatMap((name) => bits.filter((bit) => bit.type === type && bit.name === name))[0] };
      if (type === 'SIG' && !def.feed.bit && bits.length > 0)
        problems.warning(whereOf(def), `the SOP table has no signal ${nameOf(def.id)}, so its aspect will be unknown`);
      if (def.kind !== 'signal' || !hasBerth(def) || nameOf(def.id).length !== 4) return [];
      return { ...berthAt(def, network), id: `${area}:${nameOf(def.id)}`, track: undefined, section: [], source: area };
    }),
  );
}
