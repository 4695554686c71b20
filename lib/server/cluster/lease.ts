/**
 * The right to write to the field: one key, changed only by compare-and-set. No clocks are compared. The holder counts from
 * before it sent its last renewal, and the others from after they first saw it, so the holder's time always ends first.
 */
import { randomUUID } from 'node:crypto';
import { Kvm } from '@nats-io/kv';
import type { KvEntry } from '@nats-io/kv';
import type { NatsConnection } from '@nats-io/transport-node';
import { z } from 'zod';
import { pause } from '../../util/time/clock';
import type { Cancel, Clock } from '../../util/time/clock';
import { ageOf, momentOf } from '../../util/time/moment';
import type { Moment } from '../../util/time/moment';
import { BUCKET, HISTORY, isConflict, isVoid, managerOf, writeAfter } from './nats';
import { Pledges } from './pledges';
import type { Stamp, Terms } from './pledges';
import { LONG_TERM_MS, LONGEST_TERM_MS, STAND_DOWN_MARGIN_MS, WRITE_MARGIN_MS } from './terms';

const KEY = 'lease';
const RENEW_MS = 400;
/** A lease that is older than this names no new standby, whose short term could be over before its first pledge. */
const FRESH_MS = 1500;

const claim = z.object({
  /** A random id for one run of one server's process. */
  instance: z.string(),
  name: z.string(),
  revision: z.string(),
  /** The standbys that may take the lease after one term; any other server waits longer. With none, any may. */
  standbys: z.array(z.string()).optional(),
  /** Each one's term. A standby that has none here, or is of a release that does not look, waits the long one. */
  terms: z.record(z.string(), z.number()).optional(),
  /** The holder has stopped writing to the field. At a changeover, `to` is the server that is to take over. */
  released: z.object({ to: z.string().optional() }).optional(),
});
export type Claim = z.infer<typeof claim>;

/** The key as it was read. It has no version until it is first written, and no claim if it cannot be understood. */
export interface LeaseReading {
  version: number;
  claim?: Claim;
}

export interface LeaseKey {
  get(): Promise<LeaseReading>;
  /** Resolves to its new version. */
  set(claim: Claim, version: number): Promise<number>;
}

const value = claim.extend({ after: z.number().optional() });

function valueOf(entry: KvEntry | null): z.infer<typeof value> | undefined {
  try {
    return value.parse(entry?.json());
  } catch {
    return undefined;
  }
}

export async function openKey(nats: NatsConnection, written?: () => void): Promise<LeaseKey> {
  const manager = await managerOf(nats);
  const bucket = await new Kvm(manager.jetstream()).open(BUCKET, { allow_direct: false });
  return {
    async get() {
      const last = await bucket.get(KEY);
      const version = last?.revision ?? 0;
      for (let revision = version; revision > Math.max(0, version - HISTORY); revision--) {
        // Somebody may have put another key in the bucket.
        const entry = revision === version ? last : await bucket.get(KEY, { revision });
        const found = valueOf(entry);
        if (entry && !isVoid(revision, found?.after)) return { version, claim: found };
      }
      return { version };
    },
    async set(given, after) {
      const version = await writeAfter(manager, `$KV.${BUCKET}.${KEY}`, after, JSON.stringify({ ...given, after }));
      written?.();
      return version;
    },
  };
}

export class Lease {
  readonly own: Claim;
  /** The standbys to name at the next renewal. */
  standbys: Terms = new Map();
  /** The claim from which it was last taken. */
  before: Claim | undefined;
  private readonly pledges: Pledges;
  private version = 0;
  private renewed: Moment | undefined;
  private keeping: Promise<void> = Promise.resolve();
  private ending = false;
  private cancelTimer: Cancel | undefined;

  constructor(
    private readonly key: LeaseKey,
    holder: Pick<Claim, 'name' | 'revision'>,
    private readonly clock: Clock,
  ) {
    this.own = { instance: randomUUID(), name: holder.name, revision: holder.revision };
    this.pledges = new Pledges(clock);
  }

  /** Checked before every write to the field, so a server that wakes from a freeze writes nothing, whichever timer runs first. */
  get held(): boolean {
    return this.leftMs > WRITE_MARGIN_MS;
  }

  /** Since its last renewal. */
  get ageMs(): number {
    return ageOf(this.renewed, this.clock);
  }

  /** Whether it was last taken at a changeover. */
  get handedOver(): boolean {
    return this.before?.released?.to === this.own.name;
  }

  stampFor(standby: string): Stamp {
    return { holder: this.own.instance, ...momentOf(this.clock), termMs: this.standbys.get(standby) ?? LONG_TERM_MS };
  }

  /** A pledge that comes too late counts for nothing, since its standby may have set about taking the lease just before. */
  pledge(standby: string, given: Stamp): void {
    if (given.holder === this.own.instance && this.leftMs > STAND_DOWN_MARGIN_MS) this.pledges.add(standby, given);
  }

  read(): Promise<LeaseReading> {
    return this.key.get();
  }

  /** Takes it, unless it has changed since it was seen, and keeps it until it is released. `lost` is called if it cannot be kept. */
  async take({ version, claim: before }: LeaseReading, lost: (why: string) => void): Promise<void> {
    await this.keeping;
    this.ending = false;
    [this.before, this.version, this.standbys, this.renewed] = [before, version, new Map(), undefined];
    await this.renew(this.standbys, lost);
    this.keeping = this.keep(lost);
  }

  /** Call this only when nothing more can be written. If NATS does not hear of it, the lease runs out. */
  async release(to?: string): Promise<void> {
    this.ending = true;
    await this.keeping;
    this.cancelTimer?.();
    this.renewed = undefined;
    const seen = await this.read().catch(() => undefined);
    if (seen?.claim?.instance !== this.own.instance) return;
    await this.key.set({ ...this.own, released: { to } }, seen.version).catch(() => undefined);
  }

  /** Until another server may take it. */
  private get leftMs(): number {
    const { ageMs } = this;
    return Math.min(this.pledges.leftMs(ageMs), LONGEST_TERM_MS - ageMs);
  }

  private async renew(terms: Terms, lost: (why: string) => void): Promise<void> {
    const sent = momentOf(this.clock);
    this.pledges.offered(terms);
    if (this.renewed) this.watch(lost);
    const claim = { ...this.own, standbys: [...terms.keys()], terms: Object.fromEntries(terms) };
    this.version = await this.key.set(claim, this.version);
    this.pledges.taken(terms);
    this.renewed = sent;
    this.watch(lost);
  }

  private watch(lost: (why: string) => void): void {
    this.cancelTimer?.();
    const waitMs = this.leftMs - STAND_DOWN_MARGIN_MS;
    if (waitMs > 0) this.cancelTimer = this.clock.after(waitMs, () => this.watch(lost));
    else lost('its lease could not be renewed');
  }

  private async keep(lost: (why: string) => void): Promise<void> {
    let terms: Terms = new Map();
    for (let waitMs = RENEW_MS; !this.ending;) {
      // The standbys are frozen while renewals fail, since each one added would be one more pledge to wait for.
      const failing = waitMs !== RENEW_MS;
      for (; waitMs > 0 && !this.ending; waitMs -= 50) await pause(this.clock, 50);
      if (this.ending) return;
      if (!failing && this.ageMs < FRESH_MS) terms = this.standbys;
      try {
        await this.renew(terms, lost);
        waitMs = RENEW_MS;
      } catch (error) {
        waitMs = 100;
        // `watch` also checks this, but its timer stops while a computer sleeps.
        if (this.leftMs <= STAND_DOWN_MARGIN_MS) return lost('its lease could not be renewed');
        // A renewal whose answer was lost may have gone in all the same.
        const seen = isConflict(error) ? await this.read().catch(() => undefined) : undefined;
        // A new leader may not have caught up, and what is older than our own renewal says nothing.
        if (!seen || seen.version <= this.version) continue;
        if (seen.claim?.instance === this.own.instance) this.version = seen.version;
        else {
          this.renewed = undefined;
          return lost(seen.claim ? `${seen.claim.name} has the lease` : 'its lease was removed');
        }
      }
    }
  }
}
