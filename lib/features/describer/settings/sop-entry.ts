/** What one entry of an SOP table says of its bit. */
import { z } from 'zod';
import type { SopBit } from '../../../model/describer';

const word = z.string().max(100).optional();
export const sopEntry = z.looseObject({
  type: z.string().max(20),
  berth: word,
  from_berth: word,
  to_berth: word,
  route_type: word,
  name: z.union([word, z.number().transform(String)]),
  indication: word,
  set_state: word,
});
type Entry = z.output<typeof sopEntry>;
type Meaning = Omit<SopBit, 'address' | 'bit'>;

/** A key that we do not know, and that could change a bit's sense or place. */
export const MAY_CHANGE_MEANING =
  /inver|negat|active|sense|polar|low|high|state|bit|byte|addr|offset|mask|order|[lm]sb/i;
const NAME_KEYS = ['name', 'berth', 'track', 'section', 'points', 'point', 'id'];
const KEYS = [...Object.keys(sopEntry.shape), ...NAME_KEYS, 'platform', 'comment', 'description', 'note'];

/** The codes that end the names of points' indications in SOP tables, as in `P1042NK`. */
const LIE_CODE = /^(.*?)[ _-]?([NR])W?K$/;
/** By type: what `set_state` may say that a 1 means, and whether that is the opposite of active. */
const SENSES = new Map<string, Record<string, boolean>>([
  ['SIG', { OFF: false, ON: true }],
  ['TRK', { OCCUPIED: false, CLEAR: true, UNOCCUPIED: true }],
  ['RTE', { SET: false, UNSET: true }],
]);

export const routeName = (from: string, to: string, type?: string): string =>
  `${from}-${to}${type && type !== 'M' ? `(${type})` : ''}`;

const textOf = (value: unknown): string | undefined =>
  (typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '') || undefined;

function pointsOf(entry: Entry, name: string, warn: (message: string) => void): Meaning {
  const [, stem, code] = LIE_CODE.exec(name) ?? [];
  const stated = [entry.set_state, entry.indication, LIE_CODE.exec(entry.type.toUpperCase())?.[2], code];
  const lies = new Set(
    stated.flatMap((each) =>
      each === undefined
        ? []
        : each
            .trim()
            .toUpperCase()
            .replace(/^([NR])(ORMAL|EVERSE|W?K)$/, '$1'),
    ),
  );
  const lie = lies.size > 1 ? undefined : lies.has('N') ? 'normal' : lies.has('R') ? 'reverse' : undefined;
  if (!lie) warn('set_state must be NORMAL or REVERSE, so the bit will be unknown');
  return { type: 'PTS', name: stem || name, ...(lie ? { lie } : { unread: true }) };
}

function senseOf(type: string, entry: Entry, warn: (message: string) => void): Pick<Meaning, 'activeLow' | 'unread'> {
  const senses = SENSES.get(type);
  const stated = (entry.set_state ?? (type === 'TRK' ? entry.indication : undefined))?.trim().toUpperCase();
  if (stated === undefined && type !== 'SIG') {
    if (type === 'TRK') warn('it has no set_state, so a 1 is assumed to mean OCCUPIED');
    return {};
  }
  if (senses && Object.hasOwn(senses, stated ?? '')) return senses[stated ?? ''] ? { activeLow: true } : {};
  warn(
    `set_state ${senses ? `must be ${Object.keys(senses).join(' or ')}` : `is not understood for ${type}`}, so the bit will be unknown`,
  );
  return { unread: true };
}

function meaningOf(entry: Entry, warn: (message: string) => void): Meaning | undefined {
  const given = entry.type.trim().toUpperCase();
  const type = given === 'T' ? 'TRK' : /^[NR]W?K$/.test(given) ? 'PTS' : given;
  const name = NAME_KEYS.map((key) => textOf(entry[key])).find(Boolean);
  if (type === 'PTS') return pointsOf(entry, name ?? type, warn);
  const sense = senseOf(type, entry, warn);
  if (type === 'TRK') return { type, name: name ?? type, ...sense };
  if (type === 'SIG') return entry.berth ? { type, name: entry.berth, ...sense } : undefined;
  if (type === 'RTE') {
    const { from_berth: from, to_berth: to, route_type: routeType } = entry;
    if (!from || !to) return undefined;
    const route = { from, to, class: routeType?.trim().toUpperCase() || undefined, id: textOf(entry.name) };
    return { type, name: routeName(from, to, route.class), route, ...sense };
  }
  const platform = textOf(entry.platform);
  const words = [entry.berth ?? name, platform && `platform ${platform}`, entry.indication?.toLowerCase()];
  return { type, name: words.filter(Boolean).join(' ') || type, ...sense };
}

/** Its meaning, or what is wrong with it. A bit whose meaning is not certain is kept as `unread`, so that it is shown as unknown. */
export function readEntry(entry: Entry, warn: (message: string) => void): Meaning | string {
  if (entry.type === 'SIG' && !/^(ON|OFF)$/i.test(entry.set_state?.trim() ?? '')) return 'set_state must be ON or OFF';
  const meaning = meaningOf(entry, warn);
  if (!meaning && (entry.type === 'SIG' || entry.type === 'RTE')) return 'it names no berth';
  if (!meaning) warn('it names no berth, so the bit will be unknown');
  const strange = Object.keys(entry).filter((key) => !KEYS.includes(key));
  const doubtful = strange.filter((key) => MAY_CHANGE_MEANING.test(key));
  for (const key of strange)
    warn(doubtful.includes(key) ? `${key} is not understood, so the bit will be unknown` : `${key} is not read`);
  return { type: entry.type, name: entry.type, ...meaning, ...((!meaning || doubtful.length > 0) && { unread: true }) };
}
