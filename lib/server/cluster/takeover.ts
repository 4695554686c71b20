/** A new active server's first bundle. Once NATS has it, no earlier server can add to the stream. */
import { randomUUID } from 'node:crypto';
import { InputError } from '../../util/errors';
import type { Position } from '../../journal/replica';
import { saveMemory } from '../../journal/snapshot';
import type { JournalThread } from '../../journal/thread';
import type { Memory } from '../../railway/journal/memory';
import { pause, systemClock as clock } from '../../util/time/clock';
import { sitesOf } from './checkpoint-packer';
import { FollowedMemory } from './followed-memory';
import { Fenced } from './journal-stream';
import type { JournalStream, StreamEnd } from './journal-stream';
import type { StreamFollower } from './stream-follower';
import { LONGEST_TERM_MS, STAND_DOWN_MARGIN_MS } from './terms';
import { REQUEST_MS } from './nats';
import type { ClusterNode } from './cluster-node';

/** A longer run of entries that the cluster lacks stays in this server's log alone. */
const MAX_TAIL = 50_000;

/** The most writes that the last server can have left unanswered: one for each timeout, until it stood down. */
const UNANSWERED = Math.ceil((LONGEST_TERM_MS - STAND_DOWN_MARGIN_MS) / REQUEST_MS);

export interface StartingPoint {
  end: StreamEnd;
  position: Position;
  memory: Memory;
}

/** What a standby has, when it takes the lease. */
export interface Followed {
  follower: StreamFollower;
  memory: FollowedMemory;
}

/**
 * Sends what this journal has after `common`. Where that carries straight on from the stream, its checkpoint is left to the next
 * bundle, by when the start has emptied the memory of every bit. Nothing is confirmed before that one.
 */
async function sendFirstBundle(
  node: ClusterNode,
  stream: JournalStream,
  disk: JournalThread,
  followed: FollowedMemory,
  { end, ...common }: { end: StreamEnd; seq: number; cut?: number },
  wanted: () => boolean,
): Promise<StartingPoint> {
  const { memory, seq } = await followed.atHead();
  const tail = await disk.thread.call('tail', seq - common.seq <= MAX_TAIL ? common.seq : seq);
  const carriesOn = end.previous !== null && end.checkpoint !== null && common.seq + tail.entries.length === seq;
  const bundle = {
    seq,
    entries: tail.entries,
    cut: common.cut,
    sites: carriesOn ? tail.sites : { ...tail.sites, ...sitesOf(node.options.site) },
    checkpoint: carriesOn ? undefined : { memory: saveMemory(memory), revision: node.own.revision },
    accounts: node.data.accounts.copies.make(),
  };
  end.writer = randomUUID();
  if (end.at > 0) end.doubtedTo = end.at + UNANSWERED;
  const position = await stream.append(bundle, end, wanted);
  await disk.thread.call('mark', position);
  return { end, position, memory };
}

/** The last server's final bundles may still be landing, so it reads on until its own goes in just after them. */
export async function continueJournal(
  node: ClusterNode,
  stream: JournalStream,
  disk: JournalThread,
  { follower, memory }: Followed,
  wanted: () => boolean,
): Promise<StartingPoint> {
  for (;;) {
    try {
      while (!(await follower.step()));
      await follower.adoptHeld();
      const end = { ...(await follower.end()), history: follower.position?.history ?? randomUUID() };
      return await sendFirstBundle(node, stream, disk, memory, { end, seq: follower.seq }, wanted);
    } catch (error) {
      if (error instanceof InputError || !wanted()) throw error;
      if (!(error instanceof Fenced)) await pause(clock, 100);
    }
  }
}

/** Makes this server's journal the cluster's. The others set aside whatever they have that it lacks. */
export async function replaceJournal(
  node: ClusterNode,
  stream: JournalStream,
  disk: JournalThread,
  wanted: () => boolean,
): Promise<StartingPoint> {
  const [{ position }, { at, label }] = [await disk.thread.call('standing'), await stream.last()];
  const history = label?.history ?? position?.history ?? randomUUID();
  const seq = position?.history === history ? position.seq : 0;
  const end = { history, at, previous: null, checkpoint: label?.checkpoint ?? null };
  return sendFirstBundle(node, stream, disk, new FollowedMemory(disk), { end, seq, cut: seq }, wanted);
}
