/**
 * A standby that is hearing the active server pledges not to take the lease for a whole term from then. That needs no NATS
 * leader, so it carries the holder through an election. Only the key ever says who holds the lease.
 */
import { z } from 'zod';
import type { Clock } from '../../util/time/clock';
import { ageOf } from '../../util/time/moment';
import { LONG_TERM_MS } from './terms';

/**
 * A timestamp from the lease holder, which a standby echoes as its pledge. The standby starts its timer later, so the holder's
 * deadline comes first. With no `termMs`, the pledge is for the long term.
 */
export const stamp = z.object({
  holder: z.string(),
  wallMs: z.number(),
  monotonicMs: z.number(),
  termMs: z.number().optional(),
});
export type Stamp = z.infer<typeof stamp>;

/** The term of each standby that a claim names, by the id of its process. */
export type Terms = ReadonlyMap<string, number>;

/** Stands for every server in a claim that names no standby. It never pledges, so such a claim is never extended. */
const ANYBODY = '';

/** The holder's account of who may take the lease, how soon, and what they have pledged. */
export class Pledges {
  private named = new Map<string, { termMs: number; pledge?: Stamp }>();

  constructor(private readonly clock: Clock) {}

  /** How long it is until the first of them may take a lease that was renewed `ageMs` ago. */
  leftMs(ageMs: number): number {
    return Math.min(
      ...[...this.named.values()].map(({ termMs, pledge }) => Math.max(termMs - ageMs, this.leftOf(pledge))),
    );
  }

  /** A claim with these terms is being written. NATS may store it without answering, so they bind from now, as well as the last claim's. */
  offered(terms: Terms): void {
    for (const [name, termMs] of terms.size > 0 ? terms : new Map([[ANYBODY, LONG_TERM_MS]])) {
      const known = this.named.get(name);
      this.named.set(name, { ...known, termMs: Math.min(termMs, known?.termMs ?? Infinity) });
    }
  }

  /** NATS has stored that claim, so only its terms bind. */
  taken(terms: Terms): void {
    this.named = new Map([...terms].map(([name, termMs]) => [name, { ...this.named.get(name), termMs }]));
    this.offered(terms);
  }

  add(standby: string, pledge: Stamp): void {
    const known = standby === ANYBODY ? undefined : this.named.get(standby);
    if (known && this.leftOf(pledge) > this.leftOf(known.pledge)) known.pledge = pledge;
  }

  private leftOf(pledge: Stamp | undefined): number {
    return (pledge?.termMs ?? LONG_TERM_MS) - ageOf(pledge, this.clock);
  }
}
