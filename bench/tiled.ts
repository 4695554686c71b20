import { parse, stringify } from 'yaml';
import { range } from '../lib/util/collections';
import { completeSite } from '../lib/site/write/bit-lists';

const PITCH = 1500;
const NOT_NAMES = ['sourceId', 'lengthM', 'speedKmh', 'name', 'text', 'label'];

/** An imported site again and again, one below another, each copy on a link of its own. It has no timetable. */
export function tiled(files, copies) {
  const [site, layout] = ['site.yaml', 'layout.yaml'].map((name) => parse(files[name], { schema: 'failsafe' }));
  const names = new Set(['tracks', 'points', 'signals', 'routes'].flatMap((section) => Object.keys(layout[section])));
  const made = {};
  const { links, interlockings } = site;
  Object.assign(site, { links: {}, interlockings: {}, timetable: undefined });
  for (const copy of range(0, copies)) {
    const prefix = String.fromCharCode(97 + copy);
    const named = (text) => (names.has(text) ? prefix + text : text);
    const copied = (value, key) => {
      if (Array.isArray(value)) return value.map((each) => copied(each, key));
      if (typeof value === 'object')
        return Object.fromEntries(Object.entries(value).map(([name, each]) => [named(name), copied(each, name)]));
      return NOT_NAMES.includes(key)
        ? value
        : named(value).replace(/,(-?[\d.]+)/g, (_, y) => `,${Number(y) + copy * PITCH}`);
    };
    made[`${prefix}.yaml`] = stringify(copied(layout));
    site.links[prefix] = { ...links.main, tcp: `127.0.0.1:${10001 + copy}`, bits: `${prefix}.csv` };
    site.interlockings[`TS${prefix}`] = { ...interlockings.TS, link: prefix, layout: `${prefix}.yaml` };
  }
  return completeSite({ ...made, 'site.yaml': stringify(site) }).files;
}
