import { Document, isCollection, isMap, isPair, isScalar, isSeq, visit } from 'yaml';
import { InputError, naming } from '../../util/errors';
import { GENISYS_BITS, GENISYS_STATIONS } from '../../field/protocols/genisys/settings';
import { completeSite } from '../../site/write/bit-lists';
import { SITE_FILE, SITE_FORMAT } from '../../site/format/schema';
import { readContainer } from './container';
import { layoutOf } from './layout';
import { viewsOf } from './scenery';
import { readSource } from './source';
import { timetableOf } from './timetable';

/** A generous count of the bits that one object needs, with spares, for choosing how many stations to have. */
const BITS_AN_OBJECT = { tracks: 3, points: 3, signals: 5, routes: 2 };

/** One line for each entry of each section. */
function yamlOf(contents: object, lineEach: readonly string[]): string {
  const document = new Document(contents, { schema: 'core' });
  for (const section of lineEach.map((name) => document.get(name, true))) {
    for (const item of isMap(section) || isSeq(section) ? section.items : []) {
      const value = isPair(item) ? item.value : item;
      if (isCollection(value)) value.flow = true;
    }
  }
  visit(document, {
    Scalar(_, node) {
      if (isScalar(node) && typeof node.value === 'string' && /[,#]/.test(node.value)) node.type = 'QUOTE_DOUBLE';
    },
  });
  return document.toString({ lineWidth: 0 });
}

/** The files of a site made from a TS2 layout, with its link on loopback. */
export async function importTs2(
  bytes: Buffer,
  port: number,
): Promise<{ files: Record<string, string>; warnings: string[]; counts: Record<string, number> }> {
  const json = await readContainer(bytes);
  const source = readSource(json);
  const warnings: string[] = [];
  const warn = (text: string): number => warnings.push(text);
  const { layout, naming: names } = layoutOf(source, warn);
  const timetable = timetableOf(json, source, names, warn);
  const sizeOf = (name: string): number => [...(layout[name] ?? [])].length;
  if (sizeOf('tracks') === 0) throw new InputError('it has no track with a signal or points on it');
  const bits = Object.entries(BITS_AN_OBJECT).reduce((sum, [name, each]) => sum + sizeOf(name) * each, 0);
  const stationCount = Math.ceil(bits / (GENISYS_BITS * 0.82));
  if (stationCount > GENISYS_STATIONS) throw new InputError('it is too large for one link of 32 stations');

  const site = {
    format: SITE_FORMAT,
    name: source.title.slice(0, 200) || 'Imported layout',
    deriveRoutes: false,
    links: {
      main: {
        system: 'microlok',
        naming: 'microlok',
        tcp: `127.0.0.1:${port}`,
        standby: 'none',
        checkback: true,
        bits: 'bits.csv',
        firstBit: 1,
      },
    },
    interlockings: {
      TS: {
        name: 'Interlocking',
        link: 'main',
        stations: Array.from({ length: stationCount }, (_, index) => index + 1),
        layout: 'layout.yaml',
      },
    },
    views: viewsOf(source),
    simulation: { pointsTravelS: 1.5, approachLockS: 60, routeReleaseS: 20, brakingMs2: 0.8 },
    timetable: timetable && 'timetable.yaml',
  };
  const files: Record<string, string> = {
    [SITE_FILE]: yamlOf(site, ['links', 'interlockings', 'views']),
    'layout.yaml': yamlOf(layout, Object.keys(layout)),
    ...(timetable && { 'timetable.yaml': yamlOf(timetable, ['trains', 'services']) }),
  };
  return naming('the site made from it would not be sound', () => ({ ...completeSite(files), warnings }));
}
