/**
 * While the stream takes nothing, as in a NATS election, the active server sends its entries straight to the standbys. Once every
 * one has them on its disk, any takeover will have them, which is all that a command waits for.
 */
import { z } from 'zod';
import type { HeldEntries } from '../../journal/held';
import type { JournalThread } from '../../journal/thread';
import type { Entry } from '../../railway/journal/events';
import type { Cancel } from '../../util/time/clock';
import { DIRECT } from './nats';
import { respond } from './node-connections';
import type { NodeConnections } from './node-connections';

/** NATS takes 1 MB by default, and a character can be three bytes. */
const BATCH_CHARACTERS = 200_000;
/** Well within what a takeover hands on. Beyond this, commands wait for the stream. */
export const MAX_KEPT = 40_000;
const STORED = 'stored';

const batch = z.object({
  format: z.literal(1),
  writer: z.uuid(),
  streamedSeq: z.number(),
  entries: z.array(z.looseObject({ entry: z.looseObject({ seq: z.number() }) })).min(1),
});

/** The standby's side. Once it is cancelled, whatever it has acknowledged is ahead of any later call on the disk. */
export function receiveDirect(
  nodes: Pick<NodeConnections, 'subscribe'>,
  instance: string,
  disk: JournalThread,
): Cancel {
  let last: { text: string; stored: Promise<void> } | undefined;
  const store = async (text: string): Promise<void> =>
    disk.thread.call('hold', batch.parse(JSON.parse(text)) as unknown as HeldEntries);
  return nodes.subscribe(`${DIRECT}.${instance}`, (message) => {
    const text = message.string();
    // It comes through each node.
    if (text !== last?.text) last = { text, stored: store(text) };
    last.stored.then(
      () => respond(message, STORED),
      () => (last = undefined),
    );
  });
}

export interface DirectSenderOptions {
  nodes: Pick<NodeConnections, 'request'>;
  writer: string;
  /** The latest entry so far. */
  seq: number;
  /** The last entry that the stream is known to have. */
  streamedSeq(): number;
  /** The process of every server that could take over. Undefined if one of them cannot be asked. */
  standbys(): string[] | undefined;
  /** Called when `seq` may have risen. */
  acknowledged(): void;
}

/** The active server's side. */
export class DirectSender {
  /** With none missing, from the one after `fromSeq`. */
  private kept: HeldEntries['entries'] = [];
  private fromSeq: number;
  private readonly standbys = new Map<string, { seq: number; busy: boolean }>();

  constructor(private readonly options: DirectSenderOptions) {
    this.fromSeq = options.seq;
  }

  /** The last entry that every standby has acknowledged. */
  get seq(): number {
    const needed = this.options.standbys() ?? [];
    return needed.length > 0 ? Math.min(...needed.map((each) => this.standbys.get(each)?.seq ?? 0)) : 0;
  }

  /** The time of the entry after `seq`, if it is kept. */
  timeAfter(seq: number): number | undefined {
    return this.kept[seq - this.fromSeq]?.entry.at;
  }

  take(entry: Entry, objects: readonly string[]): void {
    if (this.kept.push({ entry, objects }) > MAX_KEPT) this.forget(entry.seq);
  }

  forget(throughSeq: number): void {
    this.kept = this.kept.slice(Math.max(0, throughSeq - this.fromSeq));
    this.fromSeq = Math.max(throughSeq, this.fromSeq);
  }

  /** Sends each standby all that it lacks. */
  send(): void {
    const needed = this.options.standbys() ?? [];
    for (const instance of this.standbys.keys()) if (!needed.includes(instance)) this.standbys.delete(instance);
    for (const instance of needed) void this.sendTo(instance);
  }

  private async sendTo(instance: string): Promise<void> {
    const { nodes, writer } = this.options;
    const standby = this.standbys.get(instance) ?? { seq: 0, busy: false };
    this.standbys.set(instance, standby);
    if (standby.busy) return;
    standby.busy = true;
    for (let entries = this.next(standby.seq); entries.length > 0; entries = this.next(standby.seq)) {
      const held: HeldEntries = { format: 1, writer, streamedSeq: this.fromSeq, entries };
      const answer = await nodes.request(`${DIRECT}.${instance}`, JSON.stringify(held)).catch(() => undefined);
      if (answer?.string() !== STORED) break;
      standby.seq = entries.at(-1)?.entry.seq ?? 0;
      this.options.acknowledged();
    }
    standby.busy = false;
  }

  private next(afterSeq: number): HeldEntries['entries'] {
    // A standby could make no use of entries beyond a gap.
    if (this.fromSeq > this.options.streamedSeq()) return [];
    const first = Math.max(0, afterSeq - this.fromSeq);
    let end = first;
    for (let size = 0; end < this.kept.length && size < BATCH_CHARACTERS; end++)
      size += JSON.stringify(this.kept[end]).length;
    return this.kept.slice(first, end);
  }
}
