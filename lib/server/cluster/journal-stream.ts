/** The journal's stream. Each bundle is compressed JSON, in as many messages as it needs, and counts only when all are there. */
import { randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import type { JetStreamManager, MsgRequest, StoredMsg } from '@nats-io/jetstream';
import { headers } from '@nats-io/transport-node';
import { z } from 'zod';
import { range } from '../../util/collections';
import type { Position, EntryRange } from '../../journal/replica';
import { pause } from '../../util/time/clock';
import type { Clock } from '../../util/time/clock';
import type { AccountsCopy } from '../auth/account-copies';
import { isConflict, isRacing, isVoid, reachedNobody, STREAM, SUBJECT, writeAfter } from './nats';

const FORMAT = 1;
const HEADER = 'Signaldesk';
/** NATS takes 1 MB by default, and gives a stored message back in base64. */
const PART_BYTES = 256 * 2 ** 10;
const READ_AHEAD = 32;
const RETRY_MS = 100;
/** A new NATS leader can refuse a write until it has caught up. After this many refusals in a row, the stream has lost its end. */
const MAX_UNEXPLAINED = 30;

export type Bundle = EntryRange & { accounts?: AccountsCopy };

const label = z.object({
  format: z.number(),
  history: z.string(),
  id: z.string(),
  previous: z.string().nullable(),
  part: z.number(),
  parts: z.number(),
  /** The place in the stream just before the latest whole checkpoint. */
  checkpoint: z.number().nullable(),
  /** The place of the message that it was to follow. */
  after: z.number().optional(),
  /** As in `Position`. */
  writer: z.string().optional(),
});
type Label = z.infer<typeof label>;

/** Where the next bundle goes. */
export type StreamEnd = Pick<Label, 'history' | 'previous' | 'checkpoint' | 'writer'> & {
  at: number;
  /** The last place in the stream at which a former NATS leader may have kept an unanswered write, in place of the true message. */
  doubtedTo?: number;
};

export interface Received {
  stretch: Bundle;
  position: Position;
  previous: string | null;
}

/** Another server has written to the stream, so this one never can again. */
export class Fenced extends Error {}

/** Undefined for a message that is not ours, or is void, which is passed over. */
function labelOf(message: StoredMsg): Label | undefined {
  const text = message.header.get(HEADER);
  if (!text) return undefined;
  const json = JSON.parse(text) as Partial<Label>;
  if (json.format !== FORMAT)
    throw new Error(`the stream has format ${json.format}, and this Signaldesk reads format ${FORMAT}`);
  const own = label.parse(json);
  return isVoid(message.seq, own.after) ? undefined : own;
}

export class JournalStream {
  /** A viewer server cannot know how its credentials reach the stream, so it tries the `other` way too, until one works. */
  constructor(
    private manager: JetStreamManager,
    private readonly clock: Clock,
    private other?: JetStreamManager,
  ) {}

  /** The place of the last message, and the label of the last that is ours. */
  async last(): Promise<{ at: number; label?: Label }> {
    let message = await this.get({ last_by_subj: SUBJECT });
    const at = message?.seq ?? 0;
    while (message && !labelOf(message)) message = message.seq > 1 ? await this.get({ seq: message.seq - 1 }) : null;
    return { at, label: message ? labelOf(message) : undefined };
  }

  /** Whether a bundle still ends where it did. */
  async has({ id, at }: Position): Promise<boolean> {
    const message = await this.get({ seq: at });
    return message !== null && labelOf(message)?.id === id;
  }

  /** The next few whole bundles after a place. `at` is the last message that was read, and `end` whether there is no more. */
  async after(from: number): Promise<{ received: Received[]; at: number; end: boolean }> {
    const received: Received[] = [];
    let [at, ahead] = [from, 1];
    let parts: { id: string; data: Uint8Array }[] = [];
    for (;;) {
      const asked = range(at + 1, ahead).map((seq) => this.get({ seq, next_by_subj: SUBJECT } as MsgRequest));
      for (const message of await Promise.all(asked)) {
        if (!message) return { received, at, end: true };
        if (message.seq <= at) continue;
        at = message.seq;
        const own = labelOf(message);
        if (!own) continue;
        const { history, id, previous, writer } = own;
        parts = [...parts.filter((part) => part.id === id), { id, data: message.data }];
        if (parts.length < own.parts) continue;
        const text = await promisify(gunzip)(Buffer.concat(parts.splice(0).map(({ data }) => data)));
        const stretch = JSON.parse(text.toString()) as Bundle;
        received.push({ stretch, previous, position: { history, id, at, seq: stretch.seq, writer } });
        if (received.length === READ_AHEAD * 4) return { received, at, end: false };
      }
      ahead = Math.min(READ_AHEAD, ahead * 2);
    }
  }

  /** Adds a bundle after `end`, which it moves on. It keeps trying for as long as it is `wanted`. A checkpoint goes beyond all doubted places. */
  async append(bundle: Bundle, end: StreamEnd, wanted: () => boolean): Promise<Position> {
    const bytes = await promisify(gzip)(JSON.stringify(bundle), { level: 1 });
    return this.appendPacked(bytes, bundle, end, wanted);
  }

  async appendPacked(
    bytes: Buffer,
    bundle: { seq: number; checkpoint?: object },
    end: StreamEnd,
    wanted: () => boolean,
  ): Promise<Position> {
    if (bundle.checkpoint) await this.fill(end, wanted);
    const { history, previous, writer, at: from } = end;
    const [id, parts] = [randomUUID(), Math.ceil(bytes.length / PART_BYTES)];
    for (const part of range(0, parts)) {
      const checkpoint = bundle.checkpoint && part === parts - 1 ? from : end.checkpoint;
      const own = { format: FORMAT, history, id, previous, part, parts, checkpoint, writer };
      await this.put(own, bytes.subarray(part * PART_BYTES, (part + 1) * PART_BYTES), end, wanted);
      end.checkpoint = checkpoint;
    }
    end.previous = id;
    return { history, id, at: end.at, seq: bundle.seq, writer };
  }

  /** Fills the doubted places with a bundle that is never finished. */
  private async fill(end: StreamEnd, wanted: () => boolean): Promise<void> {
    const { history, previous, checkpoint } = end;
    const own = { format: FORMAT, history, id: randomUUID(), previous, parts: Number.MAX_SAFE_INTEGER, checkpoint };
    for (let part = 0; end.at < (end.doubtedTo ?? 0); part++)
      await this.put({ ...own, part }, new Uint8Array(), end, wanted);
    end.doubtedTo = undefined;
  }

  /** Writes one message, on condition that it directly follows `end`. That condition fences an earlier server out, and makes a retry safe. */
  private async put(own: Label, data: Uint8Array, end: StreamEnd, wanted: () => boolean): Promise<void> {
    for (let [unexplained, unanswered] = [0, 0]; unexplained < MAX_UNEXPLAINED;) {
      if (!wanted()) throw new Error('NATS did not take the journal in time');
      const [given, after] = [headers(), end.at];
      given.set(HEADER, JSON.stringify({ ...own, after }));
      try {
        end.at = await writeAfter(this.manager, SUBJECT, after, data, given);
        return;
      } catch (error) {
        if (!reachedNobody(error) && (unanswered > 0 || !isConflict(error)))
          end.doubtedTo = Math.max(end.doubtedTo ?? 0, after + 1 + ++unanswered);
        const found = isConflict(error) ? await this.readOn(own, end) : undefined;
        if (found) return;
        if (found === false && end.at === after && !isRacing(error)) unexplained++;
      }
      if (end.at === after) await pause(this.clock, RETRY_MS);
    }
    throw new Fenced("NATS has lost the end of the journal's stream");
  }

  /** After a conflict, moves `end` past any void messages. Resolves to whether our own message was stored, or to nothing if NATS did not answer. */
  private async readOn(own: Label, end: StreamEnd): Promise<boolean | undefined> {
    for (;;) {
      const next = await this.get({ seq: end.at + 1, next_by_subj: SUBJECT } as MsgRequest).catch(() => undefined);
      if (!next) return next === null ? false : undefined;
      const found = labelOf(next);
      if (found && (found.id !== own.id || found.part !== own.part))
        throw new Fenced('another server has written to the journal');
      end.at = next.seq;
      if (found) return true;
    }
  }

  private async get(query: MsgRequest): Promise<StoredMsg | null> {
    const { manager, other } = this;
    try {
      const message = await manager.streams.getMessage(STREAM, query);
      [this.manager, this.other] = [manager, undefined];
      return message;
    } catch (error) {
      if (other && this.other) [this.manager, this.other] = [other, manager];
      throw error;
    }
  }
}
