import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { NO_DESCRIBER } from '../../model/describer';
import type { LinkDef } from '../../model/links';
import { Network } from '../../model/network';
import type { Site } from '../../model/site';
import { flag, heading, NAME_PATTERN, NAME_RULE, text } from '../../model/values';
import { features, kindNames } from '../../railway/catalogue';
import { messageOf } from '../../util/errors';
import { decodeText } from '../../util/text';
import { bindLinks } from '../bits';
import type { Binding } from '../bits/binding';
import { allowForScan } from '../compile/link-settings';
import { buildLinks } from '../compile/links';
import { buildObjects } from '../compile/objects';
import { readDrafts } from '../format/drafts';
import { Problems } from '../format/problems';
import type { Problem, Where } from '../format/problems';
import * as schema from '../format/schema';
import { YamlFile } from '../format/yaml-file';
import { readAlarmRules } from './alarm-rules';
import { checkAllocation } from './allocation';
import { checkRouteEquipment } from './route-equipment';
import { readSimulation } from './simulation';

const settingNames = (): string[] => [
  'format',
  'name',
  'timeZone',
  'deriveRoutes',
  'down',
  'timing',
  'alarms',
  'links',
  'interlockings',
  ...features().flatMap(({ settings }) => settings?.names ?? []),
  'views',
  'simulation',
  'services',
  'timetable',
  'exercises',
];

export const revisionOf = (files: string): string => bytesToHex(sha256(new TextEncoder().encode(files))).slice(0, 12);

/** Gives a file's bytes by its path in the site folder, or throws. */
export type ReadFile = (file: string) => Uint8Array;

export interface Checked {
  /** Present when there is no error. */
  site?: Site;
  problems: Problem[];
  /** The errors that no new bit would put right. */
  incurable: Problem[];
  counts: Record<string, number>;
  /** For each link whose bit list could be read. */
  bindings: Binding[];
}

/** `recorded` is for the files that a journal holds: see `Problems.doubt`. */
export function checkSite(read: ReadFile, { recorded = false } = {}): Checked {
  const problems = new Problems(recorded);
  const files: Record<string, string> = {};
  const counts = Object.fromEntries([...kindNames(), 'interlocking', 'link', 'bit'].map((name) => [name, 0]));
  const textOf = (file: string, where: Where): string | undefined => {
    try {
      return (files[file] = decodeText(read(file)));
    } catch (error) {
      return void problems.error(where, `cannot read ${file}: ${messageOf(error)}`);
    }
  };
  const yamlOf = (file: string, where: Where): YamlFile | undefined => {
    const source = textOf(file, where);
    return source === undefined ? undefined : YamlFile.parse(file, source, problems);
  };

  const top: Where = { file: schema.SITE_FILE, line: 1, object: 'site' };
  const main = yamlOf(schema.SITE_FILE, top);
  if (!main?.hasFormat(schema.SITE_FORMAT))
    return { problems: problems.sorted(), incurable: problems.incurable(), counts, bindings: [] };

  main.allowOnly(settingNames());
  const name = main.read(['name'], text);
  const timeZone = main.read(['timeZone'], schema.timeZone.default('UTC'));
  const timing = main.read(['timing'], schema.timing);
  const views = main.listed(['views'], schema.view).map(({ value }) => value);
  const linkEntries = main.named(['links'], schema.link);
  const refusedLinks = main.refused.size;
  const interlockings = main.named(['interlockings'], schema.interlocking);
  const interlockingsWhole = main.refused.size === refusedLinks;
  const readLinks = buildLinks(main, linkEntries, interlockings, problems);
  const links = readLinks.map(({ link }) => link);
  for (const { link, where } of readLinks) if (link.driver) textOf(link.driver.file, where);
  const down = main.read(['down'], heading.optional());
  for (const { where } of down ? [] : readLinks.filter(({ link }) => link.naming === 'principles')) {
    problems.error(
      where,
      'the principles scheme locks tracks by direction, so the site must say which way Down trains run, like "down: right"',
    );
  }
  for (const { id, where } of [...linkEntries, ...interlockings])
    if (!NAME_PATTERN.test(id)) problems.error(where, NAME_RULE);
  const taken = interlockings.map(({ id }) => id);
  const readers = features().flatMap(({ settings }) => settings?.begin({ main, taken, textOf, problems }) ?? []);
  const unlinked = readers.flatMap((reader) => reader.unlinked ?? []);
  if (interlockings.length === 0 && !readers.some(({ suffices }) => suffices) && main.refused.size === 0)
    problems.error(top, 'interlockings is missing');

  const beforeLayout = problems.errorCount;
  const layouts = [...interlockings.map(({ id, value, where }) => ({ id, ...value, where })), ...unlinked].map(
    ({ id, layout, where }) => ({ interlocking: id, read: () => yamlOf(layout, where) }),
  );
  const drafts = readDrafts(layouts, problems);
  if (!interlockingsWhole) drafts.drawingWhole = false;
  const deriveRoutes = main.read(['deriveRoutes'], flag.default(true)) ?? true;
  const built = buildObjects(drafts, { deriveRoutes, down: down ?? { x: 1, y: 0 } }, problems);
  const { legs, objects } = built;
  const layoutWhole = problems.errorCount === beforeLayout && drafts.drawingWhole;
  if (layoutWhole && legs.length === 0 && interlockings.length > 0) problems.error(top, 'the layout has no tracks');

  const prefixOf = (id: string): string => interlockings.find((each) => each.id === id)?.value.prefix ?? id;
  const bindings = bindLinks({ links: readLinks, built, read, prefixOf, layoutWhole }, problems);
  for (const { link, list } of bindings) files[link.bitsFile] = list.text;
  for (const { link, entry, where } of readLinks) allowForScan(link, entry, where, problems);

  const network = layoutWhole ? new Network({ legs, objects }) : undefined;
  const simulation = readSimulation({ main, yamlOf, drafts, network, links }, problems);
  const alarmRules = readAlarmRules(main, network, links, problems);
  const described = interlockings.map(({ id, value }) => ({
    id,
    name: value.name ?? id,
    link: value.link,
    indicationOnly: links.some((link) => link.id === value.link && link.indicationOnly),
  }));
  described.push(...unlinked.map((each) => ({ id: each.id, name: each.name, link: '', indicationOnly: true })));
  if (network) checkRouteEquipment(network, described, built.whereOf, problems);
  if (network) checkAllocation(network, described, bindings, built.whereOf, problems);
  const added = readers.map((reader) =>
    reader.finish({ network, objects, interlockings: described, links, whereOf: built.whereOf }),
  );

  for (const { kind } of objects) counts[kind] = (counts[kind] ?? 0) + 1;
  counts.interlocking = interlockings.length;
  counts.link = links.length;
  counts.bit = links.reduce((sum, link) => sum + link.bits.length, 0);
  const checked: Checked = { problems: problems.sorted(), incurable: problems.incurable(), counts, bindings };
  if (problems.errorCount > 0 || !name || !timeZone || !timing || !simulation || added.includes(undefined))
    return checked;
  const core = {
    name,
    timeZone,
    timing,
    legs,
    objects,
    views,
    links,
    files,
    revision: revisionOf(JSON.stringify(files)),
    alarmRules,
    interlockings: described,
    ...NO_DESCRIBER,
    scenery: drafts.scenery,
    simulation,
  };
  checked.site = added.reduce<Partial<Site>>((all, part) => ({ ...all, ...part }), core) as Site;
  return checked;
}

/** A site's links, as far as they can be made out without its bit lists. */
export function buildLinksOf(read: ReadFile): LinkDef[] {
  const ignored = new Problems();
  try {
    const main = YamlFile.parse(schema.SITE_FILE, decodeText(read(schema.SITE_FILE)), ignored);
    return main ? buildLinks(main, main.named(['links'], schema.link), [], ignored).map(({ link }) => link) : [];
  } catch {
    return [];
  }
}
