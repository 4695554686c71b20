/**
 * The stored form of `Memory`, in a journal's snapshots and a cluster's checkpoints. The quoted names, here and in each feature's `memory.ts`, are journal format 3
 * and stream format 1. Add to them, but change none without a new format and a migration.
 */
import { fromCatalogue } from '../railway/catalogue';
import type { BitRecord } from '../railway/journal/bit-memory';
import { fields, listOf, mapOf } from '../railway/journal/encoding';
import type { StoredFields, ValueIn } from '../railway/journal/encoding';
import { emptyMemory } from '../railway/journal/memory';
import type { CoreMemory, Memory } from '../railway/journal/memory';
import { keysInOrder } from '../util/collections';
import { savedFrom } from './memory-copy';
import type { MemoryCopy } from './memory-copy';

const sides = fields<ValueIn<Memory['sides']>>({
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

const alarm = fields<ValueIn<Memory['alarms']>>({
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

const command = fields<ValueIn<Memory['commands']>>({
  id: 'id',
  user: 'user',
  name: 'name',
  target: 'target',
  outcome: ['outcome', fields({ status: 'status', reason: 'reason', code: 'code' })],
});

const bit = fields<BitRecord>({ level: 'level', seq: 'seq', changedAt: 'changedAt' });

const core: StoredFields<Omit<CoreMemory, 'bits'>> = {
  stations: ['stations', mapOf(fields({ status: 'status', reason: 'reason', recalledSeq: 'recalledSeq' }))],
  sides: ['sides', mapOf(sides)],
  masters: ['masters', mapOf(fields({ master: 'master', retiring: 'retiring', standbyWritten: 'standbyWritten' }))],
  steadyControls: [
    'holds',
    mapOf(fields({ position: 'position', wanted: 'wanted', shown: 'shown', unproved: 'unproved' })),
  ],
  servers: [
    'servers',
    mapOf(
      fields({
        name: 'name',
        url: 'url',
        role: 'role',
        status: 'status',
        revision: 'revision',
        trouble: 'trouble',
        nodes: ['nodes', listOf(fields({ name: 'name', status: 'status' }))],
      }),
    ),
  ],
  alarms: ['alarms', mapOf(alarm)],
  commands: ['commands', mapOf(command)],
};

const snapshot = fromCatalogue(({ features }) =>
  fields<Omit<Memory, 'bits'>>(
    features.reduce((all, { memory }) => ({ ...all, ...memory }), core) as StoredFields<Omit<Memory, 'bits'>>,
  ),
);

/** Format 3's parts, in the order in which it has them after the bits. Any later part follows these. */
const PARTS =
  'stations sides masters holds blocks worksites counts areas automation overrides servers berths sources feedBytes watched alarms commands throws flickers';

export function copyMemory({ bits, ...others }: Memory): MemoryCopy {
  const parts = snapshot().encode(others) as Record<string, unknown>;
  const rest = Object.fromEntries(keysInOrder(parts, PARTS.split(' ')).map((name) => [name, parts[name]]));
  return { rest: JSON.stringify(rest), ...bits.copy() };
}

export const saveMemory = (memory: Memory): string => savedFrom(copyMemory(memory));

/** An older snapshot lacks the parts that came later. */
export function loadMemory(saved: string): Memory {
  const stored = JSON.parse(saved) as { bits?: [string, unknown][] };
  const memory = { ...emptyMemory(), ...snapshot().decode(stored) };
  for (const [key, each] of stored.bits ?? []) memory.bits.set(key, bit.decode(each));
  return memory;
}
