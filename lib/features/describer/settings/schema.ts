/** The `describer` section of site.yaml. In docs/engineer, berths.md, neighbours.md and feed.md describe it. */
import { z } from 'zod';
import { fileName, tcp } from '../../../site/format/schema';
import { flag, number, oneOf, oneOrMore, parsed, place, settings, text, whole } from '../../../model/values';

const section = z.unknown().optional();
const names = oneOrMore(text).default([]);

export const describer = settings({
  deriveBerths: flag.default(true),
  confirmMs: whole(200, 600_000).default(5000),
  gapMs: whole(0, 600_000).default(10_000),
  reportMs: whole(200, 3_600_000).default(30_000),
  berths: section,
  without: names,
  steps: section,
  neighbours: section,
  feeds: section,
}).prefault({});

export const berth = settings({
  at: place.optional(),
  ripple: names,
  track: text.optional(),
  interlocking: text.optional(),
  line: text.optional(),
  fromM: number(0, 1e7).optional(),
  toM: number(0, 1e7).optional(),
}).prefault({});

export const step = settings({
  from: text,
  to: text,
  track: text,
  after: text.optional(),
  signal: text.optional(),
  route: text.optional(),
  normal: names,
  reverse: names,
});

export const neighbour = settings({
  name: text.optional(),
  tcp: tcp.optional(),
  listen: tcp.optional(),
  serial: text.optional(),
  baud: whole(150, 230_400).default(9600),
  parity: oneOf(['none', 'even', 'odd']).default('none'),
  transmit: names,
  receive: names,
  give: names,
  take: names,
  names: z
    .record(z.string(), z.string({ error: 'must be text' }), { error: 'must be { internal: external, ... }' })
    .default({}),
  initialise: oneOf(['CI', 'CY']).default('CI'),
  request: oneOf(['CI', 'CIINTL']).default('CI'),
  transmitOnly: flag.default(false),
  silenceMs: whole(400, 600_000).default(6000),
  simulated: flag.default(false),
});

export const feed = settings({
  stomp: tcp.optional(),
  topic: text.default('/topic/TD_ALL_SIG_AREA'),
  heartbeatMs: whole(200, 60_000).default(5000),
  recording: fileName.optional(),
  speed: number(0.01, 10_000).default(1),
  quietMs: whole(200, 3_600_000).default(120_000),
  keepMs: whole(0, 3_600_000).default(60_000),
  areas: section,
});

const berthPatterns = oneOrMore(
  parsed("must be a berth's four characters, with ? for any", (value) => (value.length === 4 ? value : undefined)),
).default([]);

export const feedArea = settings({
  name: text.optional(),
  sop: fileName.optional(),
  layout: fileName.optional(),
  trains: berthPatterns,
  notes: berthPatterns,
}).prefault({});
