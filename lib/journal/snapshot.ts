/**
 * The stored form of `Memory`, in a journal's snapshots and a cluster's checkpoints. The quoted names are journal format 3
 * and stream format 1. Add to them, but change none without a new format and a migration.
 */
import { emptyMemory } from '../railway/journal/memory';
import type { Memory } from '../railway/journal/memory';
import { asItIs, fields, listOf, mapOf } from '../railway/journal/encoding';
import type { Encoding } from '../railway/journal/encoding';

type ValueOf<Part extends keyof Memory> = Memory[Part] extends Map<string, infer Value> ? Value : never;

const sides = fields<ValueOf<'sides'>>({
  master: 'master',
  because: 'because',
  overlap: 'overlap',
  retiring: 'retiring',
  takingOver: 'takingOver',
  disagreeing: 'disagreeing',
  sides: [
    'sides',
    listOf(
      fields({
        side: 'side',
        status: 'status',
        faults: 'faults',
        refusals: 'refusals',
        stoppedHeartbeats: 'stoppedHeartbeats',
      }),
    ),
  ],
});

const blockList = listOf(
  fields<ValueOf<'blocks'>[number]>({
    reason: 'reason',
    by: 'by',
    at: 'at',
    unconfirmed: 'unconfirmed',
    holder: 'holder',
    worksite: 'worksite',
  }),
);

/** Before format 3 an object had one block, and not a list. */
const blocks: Encoding<ValueOf<'blocks'>> = { ...blockList, decode: (stored) => blockList.decode([stored].flat()) };

const area = fields<ValueOf<'areas'>>({
  holder: 'holder',
  since: 'since',
  terms: 'terms',
  offeredTo: 'offeredTo',
  forced: ['forced', fields({ from: 'from', reason: 'reason' })],
  stopped: 'stopped',
});

const description = fields<NonNullable<ValueOf<'berths'>['holds']>>({
  description: 'description',
  train: 'train',
  history: ['history', listOf(fields({ at: 'at', berth: 'berth', description: 'description', how: 'how', by: 'by' }))],
  stepped: 'stepped',
  unit: 'unit',
  doubt: 'doubt',
});

const alarm = fields<ValueOf<'alarms'>>({
  id: 'id',
  object: 'object',
  priority: 'priority',
  message: 'message',
  advice: 'advice',
  raisedAt: 'raisedAt',
  active: 'active',
  acknowledged: 'acknowledged',
  state: 'state',
  count: 'count',
  roles: 'roles',
  areas: 'areas',
  shelf: ['shelf', fields({ reason: 'reason', by: 'by', until: 'until' })],
  suppressed: 'suppressed',
  under: 'under',
  momentary: 'momentary',
});

const command = fields<ValueOf<'commands'>>({
  id: 'id',
  user: 'user',
  name: 'name',
  target: 'target',
  outcome: ['outcome', fields({ status: 'status', reason: 'reason', code: 'code' })],
});

const snapshot = fields<Memory>({
  bits: ['bits', mapOf(fields({ level: 'level', seq: 'seq', changedAt: 'changedAt' }))],
  stations: ['stations', mapOf(fields({ status: 'status', reason: 'reason', recalledSeq: 'recalledSeq' }))],
  sides: ['sides', mapOf(sides)],
  masters: ['masters', mapOf(fields({ master: 'master', retiring: 'retiring', standbyWritten: 'standbyWritten' }))],
  holds: ['holds', mapOf(fields({ position: 'position', wanted: 'wanted', shown: 'shown', unproved: 'unproved' }))],
  blocks: ['blocks', mapOf(blocks)],
  worksites: [
    'worksites',
    mapOf(
      fields({
        id: 'id',
        tracks: 'tracks',
        objects: 'objects',
        holder: 'holder',
        reason: 'reason',
        by: 'by',
        at: 'at',
        lock: 'lock',
      }),
    ),
  ],
  counts: ['counts', mapOf(asItIs())],
  areas: ['areas', mapOf(area)],
  automation: ['automation', mapOf(fields({ what: 'what', route: 'route' }))],
  overrides: [
    'overrides',
    mapOf(
      fields({ weekFrom: 'weekFrom', testedBy: 'testedBy', silencedBy: 'silencedBy', synchronised: 'synchronised' }),
    ),
  ],
  servers: [
    'servers',
    mapOf(
      fields({ name: 'name', url: 'url', role: 'role', status: 'status', revision: 'revision', trouble: 'trouble' }),
    ),
  ],
  berths: [
    'berths',
    mapOf(fields({ holds: ['holds', description], at: 'at', doubt: 'doubt', runThrough: 'runThrough' })),
  ],
  sources: ['sources', mapOf(fields({ status: 'status', reason: 'reason' }))],
  feedBytes: ['feedBytes', mapOf(asItIs())],
  watched: ['watched', mapOf(asItIs())],
  alarms: ['alarms', mapOf(alarm)],
  commands: ['commands', mapOf(command)],
  throws: ['throws', mapOf(asItIs())],
  flickers: ['flickers', mapOf(asItIs())],
});

export const saveMemory = (memory: Memory): string => JSON.stringify(snapshot.encode(memory));

/** An older snapshot lacks the parts that came later. */
export const loadMemory = (saved: string): Memory => ({ ...emptyMemory(), ...snapshot.decode(JSON.parse(saved)) });
