/** Site format 1. docs/engineer/site.md describes every setting. */
import { z } from 'zod';
import { LIMITS } from '../../field/protocols/modbus/pdu';
import { systemNames } from '../../field/systems';
import { dialects, protocols, tables, writeStyles } from '../../model/link-settings';
import type { TcpAddress } from '../../model/link-settings';
import { schemeNames } from '../../model/links';
import { signalTypes } from '../../model/objects';
import { parseLogic } from '../../model/pattern';
import type { Pattern } from '../../model/pattern';
import {
  box,
  flag,
  heading,
  line,
  NAME_PATTERN,
  number,
  oneOf,
  oneOrMore,
  parsed,
  place,
  settings,
  text,
  whole,
} from '../../model/values';
import { equipmentTypeNames } from '../../railway/kinds/equipment/types';
import { seconds, trackGauge } from '../check/simulation/schema';

export const SITE_FORMAT = 1;
export const SITE_FILE = 'site.yaml';

export const timeZone = parsed('must be a time zone, like Australia/Sydney', (value) => {
  try {
    return new Intl.DateTimeFormat('en', { timeZone: value }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
});

export const tcp = parsed('must be a host and port, like 127.0.0.1:10001', (value): TcpAddress | undefined => {
  const [, host, port] = /^(\[[0-9a-f:]+\]|[\w.-]+):(\d{1,5})$/i.exec(value) ?? [];
  if (!host || Number(port) < 1 || Number(port) > 65535) return undefined;
  return { type: 'tcp', host: host.replace(/[[\]]/g, ''), port: Number(port) };
});

export const fileName = parsed('must be a file inside the site folder', (value) => {
  const parts = value.split(/[\\/]/).filter((part) => part !== '.');
  return parts.some((part) => part === '' || part === '..' || part.includes(':')) ? undefined : parts.join('/');
});

export const timing = settings({
  transitionMs: whole(0, 60_000).default(2000),
  pointsMs: whole(100, 120_000).default(15_000),
  commandMs: whole(100, 60_000).default(5000),
  waitingMs: whole(1000, 86_400_000).default(300_000),
  deskMs: whole(1000, 600_000).default(15_000),
}).prefault({});

const register = parsed('must be a number from 0 to 65535, or from 0x0000 to 0xFFFF', (value) =>
  /^(\d{1,5}|0x[\da-f]{1,4})$/i.test(value) && Number(value) <= 0xffff ? Number(value) : undefined,
);

const side = { tcp: tcp.optional(), serial: text.optional() };
const standbyError = 'must be { tcp: HOST:PORT }, { serial: DEVICE } or none';

export const pattern = parsed(
  'must be bit names joined by not, and, or, with no brackets for grouping',
  (value): Pattern | undefined => {
    const logic = parseLogic(value);
    return logic && { text: value, logic, weak: !value.includes('<id>') };
  },
);

export const link = settings({
  system: oneOf(systemNames),
  protocol: oneOf(protocols).optional(),
  naming: oneOf(schemeNames),
  bits: fileName,
  firstBit: whole(0, 1).optional(),
  portPrefix: oneOrMore(text).default([]),
  notes: oneOrMore(text).default([]),
  bind: settings({ indications: z.unknown().optional(), controls: z.unknown().optional() }).optional(),
  ...side,
  baud: whole(150, 230_400).optional(),
  parity: oneOf(['none', 'even', 'odd']).default('none'),
  stopBits: whole(1, 2).default(1),
  indicationOnly: flag.default(false),
  separateControls: flag.default(false),
  pulseMs: whole(50, 60_000).default(1000),
  paceMs: whole(0, 2000).optional(),
  pollMs: whole(0, 2000).default(100),
  responseMs: whole(30, 25_000).default(500),
  attempts: whole(1, 10).default(3),
  staleMs: whole(200, 600_000).optional(),
  freezeMs: whole(500, 600_000).default(15_000),

  standby: z.union([oneOf(['none']), settings(side)], { error: standbyError }).optional(),
  controlsTo: oneOf(['both', 'master']).optional(),
  overlapMs: whole(0, 600_000).optional(),
  settleMs: whole(0, 3_600_000).optional(),
  disagreeMs: whole(200, 3_600_000).optional(),

  dialect: oneOf(dialects).optional(),
  checkback: flag.optional(),
  securePolls: flag.optional(),
  modeByte: flag.optional(),
  recallMs: whole(100, 3_600_000).optional(),

  firstAddress: oneOf(['0', '1', '40001']).optional(),
  maxRegisters: whole(2, LIMITS.readRegisters).optional(),
  maxBits: whole(3, LIMITS.readBits).optional(),
  maxGap: whole(0, LIMITS.readBits).optional(),
  writes: oneOf(writeStyles).optional(),
  gapMs: whole(0, 2000).optional(),
  table: oneOf(tables).optional(),
  base: register.refine((address) => address <= 0xff80, 'must leave room for 128 channels').optional(),
  heartbeats: flag.optional(),
  statusMask: register.refine((mask) => mask > 0, 'must have a bit set').optional(),
  statusValue: register.optional(),

  driver: fileName.optional(),
  options: z
    .record(z.string(), z.string({ error: 'must be text' }), { error: 'must be { name: value, ... }' })
    .optional(),
});

const stem = parsed('must be letters, digits and - _ ( )', (value) => (NAME_PATTERN.test(value) ? value : undefined));

export const interlocking = settings({
  name: text.optional(),
  prefix: stem.optional(),
  link: text,
  stations: oneOrMore(whole(0, 255)),
  layout: fileName,
});

export const view = settings({ name: text, box });

export const common = { label: text.optional(), sourceId: text.optional(), stem: stem.optional() };

export const track = settings({
  ...common,
  with: oneOrMore(oneOf(['spare'])).optional(),
  draw: oneOrMore(line).default([]),
  hidden: oneOrMore(line).default([]),
  lengthM: number(0.1, 100_000).default(100),
  speedKmh: number(1, 1000).default(80),
  direction: heading.optional(),
  siding: flag.default(false),
  axleCounter: flag.default(false),
  crosses: oneOrMore(text).default([]),
  passesOver: oneOrMore(text).default([]),
  gauge: trackGauge.optional(),
  provesGauge: flag.optional(),
  routeReleaseS: seconds.optional(),
});

export const points = settings({
  ...common,
  with: oneOrMore(oneOf(['isolation'])).optional(),
  at: oneOrMore(place),
  toe: oneOrMore(place).default([]),
  normal: oneOrMore(place).default([]),
  selfRestoring: flag.optional(),
});

export const signal = settings({
  ...common,
  with: oneOrMore(oneOf(['replacement', 'reclear', 'lever', 'keySwitch', 'filament'])).optional(),
  type: oneOf(signalTypes).default('main'),
  at: place,
  faces: heading.optional(),
  berth: text.optional(),
  side: oneOf(['left', 'right']).default('left'),
  shunt: flag.default(false),
  overlap: oneOrMore(text).default([]),
  shuntOverlap: oneOrMore(text).optional(),
  repeater: flag.optional(),
  approachCleared: flag.optional(),
  whenOperated: flag.optional(),
  approachLockS: seconds.optional(),
  approachClearS: seconds.optional(),
});

export const route = settings({
  ...common,
  from: text,
  to: text,
  class: oneOf(['main', 'shunt']).optional(),
  reverse: oneOrMore(text).default([]),
});

export const health = settings({
  ...common,
  with: oneOrMore(oneOf(['twin'])).optional(),
  covers: oneOrMore(text).optional(),
}).prefault({});

export const equipment = settings({
  ...common,
  type: oneOf(equipmentTypeNames),
  at: place.optional(),
  faces: heading.optional(),
  tracks: oneOrMore(text).default([]),
  signal: text.optional(),
  covers: oneOrMore(text).optional(),
  routes: oneOrMore(text).optional(),
  serves: text.optional(),
  oneTrain: flag.optional(),
});

export const platform = settings({ box, name: text.default('') });
export const label = settings({ at: place, text, style: oneOf(['place', 'line']).default('line') });

export type LinkEntry = z.output<typeof link>;
export type InterlockingEntry = z.output<typeof interlocking>;
export type TrackEntry = z.output<typeof track>;
export type PointsEntry = z.output<typeof points>;
export type SignalEntry = z.output<typeof signal>;
export type RouteEntry = z.output<typeof route>;
export type HealthEntry = z.output<typeof health>;
export type EquipmentEntry = z.output<typeof equipment>;
