/**
 * A standby that is hearing the active server pledges not to take the lease for a whole term from then. That needs no NATS
 * leader, so it carries the holder through an election of several rounds. Only the key ever says who holds the lease.
 */
import { z } from 'zod';
import type { Clock } from '../../util/time/clock';
import { ageOf } from '../../util/time/moment';
import type { Moment } from '../../util/time/moment';

/** A timestamp from the lease holder, which a standby echoes as its pledge. The standby starts its timer later, so the holder's deadline comes first. */
export const stamp = z.object({ holder: z.string(), wallMs: z.number(), monotonicMs: z.number() });
export type Stamp = z.infer<typeof stamp>;

/** Stands for every server in a claim that names no standby. It never pledges, so such a claim is never extended. */
const ANYBODY = '';

/** The holder's account of who may take the lease after one term, and of what they have pledged. */
export class Pledges {
  private named = new Map<string, Moment | undefined>();

  constructor(private readonly clock: Clock) {}

  /** The age of the oldest pledge that the holder needs. */
  get ageMs(): number {
    const ages = [...this.named.values()].map((moment) => ageOf(moment, this.clock));
    return ages.length > 0 ? Math.max(...ages) : Infinity;
  }

  /** A claim naming these standbys is being written. NATS may store it without answering, so their pledges are needed from now, as well as the last claim's. */
  offered(standbys: readonly string[]): void {
    for (const name of standbys.length > 0 ? standbys : [ANYBODY]) this.named.set(name, this.named.get(name));
  }

  /** NATS has stored that claim, so only its standbys' pledges are needed. */
  taken(standbys: readonly string[]): void {
    this.named = new Map(standbys.map((name) => [name, this.named.get(name)]));
    this.offered(standbys);
  }

  add(standby: string, moment: Moment): void {
    if (standby === ANYBODY || !this.named.has(standby)) return;
    if (ageOf(moment, this.clock) < ageOf(this.named.get(standby), this.clock)) this.named.set(standby, moment);
  }
}
