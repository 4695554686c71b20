import type { FeedAreaDef, FeedDef } from '../../../model/describer';
import { NAME_PATTERN, NAME_RULE } from '../../../model/values';
import type { Problems, Where } from '../../../site/format/problems';
import type { YamlFile } from '../../../site/format/yaml-file';
import * as schema from './schema';
import { readSop } from './sop';
import type { SopTable } from './sop';

const NO_TABLE: SopTable = { bits: [], warnings: [] };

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
      const sop = text === undefined ? NO_TABLE : readSop(text);
      if (!/^[A-Z\d]{2}$/.test(id))
        problems.error(at, 'an area is named by two capital letters or digits, as in the feed');
      if (taken.includes(id) || read.areas.some((each) => each.id === id))
        problems.error(at, 'this name is already used');
      if (typeof sop === 'string') problems.error({ file: area.sop ?? '', line: 1, object: id }, sop);
      const table = typeof sop === 'string' ? NO_TABLE : sop;
      for (const { line, message } of table.warnings)
        problems.warning({ file: area.sop ?? '', line, object: id }, message);
      if (table.id !== undefined && table.id !== id) problems.error(at, `${area.sop} is the table of area ${table.id}`);
      const name = area.name ?? table.name ?? id;
      read.areas.push({ id, name, feed, recorded: !stomp, bits: table.bits, trains: area.trains, notes: area.notes });
      if (area.layout) read.drawn.push({ id, name, layout: area.layout, where: at });
    }
  }
  return read;
}
