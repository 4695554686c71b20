/** Site format 1. docs/site.md describes every setting. */
import type { z } from 'zod';
import { dialects } from '../field/genisys/frame';
import { systems } from '../field/systems';
import type { SystemName } from '../field/systems';
import type { TcpAddress } from '../field/transports/transport';
import { signalTypes } from './model';
import { schemeNames } from './naming';
import { box, flag, heading, line, number, oneOf, oneOrMore, parsed, place, settings, text, whole } from './values';

export const SITE_FORMAT = 1;
export const SITE_FILE = 'site.yaml';

export const timeZone = parsed('must be a time zone, like Australia/Sydney', (value) => {
  try {
    return new Intl.DateTimeFormat('en', { timeZone: value }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
});

const tcp = parsed('must be a host and port, like 127.0.0.1:10001', (value): TcpAddress | undefined => {
  const [, host, port] = /^(\[[0-9a-f:]+\]|[\w.-]+):(\d{1,5})$/i.exec(value) ?? [];
  if (!host || Number(port) < 1 || Number(port) > 65535) return undefined;
  return { type: 'tcp', host: host.replace(/[[\]]/g, ''), port: Number(port) };
});

const fileName = parsed('must be a file inside the site folder', (value) => {
  const parts = value.split(/[\\/]/).filter((part) => part !== '.');
  return parts.some((part) => part === '' || part === '..' || part.includes(':')) ? undefined : parts.join('/');
});

export const timing = settings({
  transitionMs: whole(0, 60_000).default(2000),
  pointsMs: whole(100, 120_000).default(15_000),
  commandMs: whole(100, 60_000).default(5000),
}).prefault({});

export const link = settings({
  system: oneOf(Object.keys(systems) as SystemName[]),
  naming: oneOf(schemeNames),
  bits: fileName,
  firstBit: whole(0, 1),
  tcp: tcp.optional(),
  serial: text.optional(),
  baud: whole(150, 230_400).default(9600),
  parity: oneOf(['none', 'even', 'odd']).default('none'),
  stopBits: whole(1, 2).default(1),
  dialect: oneOf(dialects).default('standard'),
  checkback: flag.default(false),
  securePolls: flag.default(true),
  modeByte: flag.optional(),
  pulseMs: whole(50, 60_000).default(1000),
  pollMs: whole(0, 2000).default(100),
  responseMs: whole(30, 25_000).default(500),
  attempts: whole(1, 10).default(3),
  staleMs: whole(200, 600_000).optional(),
  recallMs: whole(100, 3_600_000).default(30_000),
});

export const interlocking = settings({
  name: text.optional(),
  link: text,
  stations: oneOrMore(whole(1, 255)),
  layout: fileName,
});

export const view = settings({ name: text, box });

export const service = settings({
  name: text,
  from: text,
  calls: oneOrMore(text),
  everyS: number(5, 86_400),
  firstS: number(0, 86_400).default(0),
  lengthM: number(5, 2000).default(100),
  maxTrains: whole(1, 50).default(2),
});

export const simulation = settings({
  pointsTravelS: number(0, 60).default(3),
  approachLockS: number(0, 600).default(120),
  shuntApproachLockS: number(0, 600).default(30),
  routeReleaseS: number(0, 600).default(45),
  dwellS: number(0, 3600).default(20),
}).prefault({});

const common = { label: text.optional(), sourceId: text.optional() };

export const track = settings({
  ...common,
  draw: oneOrMore(line).default([]),
  hidden: oneOrMore(line).default([]),
  lengthM: number(0.1, 100_000).default(100),
  speedKmh: number(1, 1000).default(80),
  direction: heading.optional(),
  siding: flag.default(false),
  axleCounter: flag.default(false),
  crosses: oneOrMore(text).default([]),
  passesOver: oneOrMore(text).default([]),
});

export const points = settings({
  ...common,
  at: oneOrMore(place),
  toe: oneOrMore(place).default([]),
  normal: oneOrMore(place).default([]),
});

export const signal = settings({
  ...common,
  type: oneOf(signalTypes).default('main'),
  at: place,
  faces: heading.optional(),
  berth: text.optional(),
  side: oneOf(['left', 'right']).default('left'),
  shunt: flag.default(false),
  overlap: oneOrMore(text).default([]),
});

export const route = settings({
  ...common,
  from: text,
  to: text,
  class: oneOf(['main', 'shunt']).optional(),
  reverse: oneOrMore(text).default([]),
});

export const health = settings({ label: text.optional(), covers: oneOrMore(text).optional() }).prefault({});

export const platform = settings({ box, name: text.default('') });
export const label = settings({ at: place, text, style: oneOf(['place', 'line']).default('line') });

export type LinkEntry = z.output<typeof link>;
export type InterlockingEntry = z.output<typeof interlocking>;
export type TrackEntry = z.output<typeof track>;
export type PointsEntry = z.output<typeof points>;
export type SignalEntry = z.output<typeof signal>;
export type RouteEntry = z.output<typeof route>;
export type HealthEntry = z.output<typeof health>;
