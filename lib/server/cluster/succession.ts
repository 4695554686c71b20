import type { Clock } from '../../util/time/clock';
import { LEASE_MS, RESPITE_MS } from './lease';
import type { Claim, Seen } from './lease';

/** After an outage of NATS, the last holder has this long to come back first, since its journal is the latest. */
const RETURN_MS = 2000;
/** The server that was chosen at a changeover has this long before any other may step in. */
const CHOSEN_MS = 3000;

/** Decides, from one reading of the lease after another, when a server may take it. */
export class Succession {
  /** The holder that has been seen to renew it, since this server started or last held it. */
  living: Claim | undefined;
  private last: { version: number; sinceMs: number; older: boolean } | undefined;
  /** Its last reading let it take the lease, and that write may have gone in unanswered. */
  private taking = false;
  private heard = { sinceMs: 0, lastMs: -Infinity };

  constructor(
    private readonly own: Claim,
    private readonly clock: Clock,
  ) {}

  /** Its bit lists may be the wrong ones, so it waits for a person to say so. */
  get differs(): boolean {
    return this.living !== undefined && this.living.revision !== this.own.revision;
  }

  /** How long the lease has stood unchanged. */
  get standingMs(): number {
    return this.last ? this.clock.monotonicMs() - this.last.sinceMs : 0;
  }

  /** How long a claim must stand before this server may take it. */
  termOf(claim: Claim | undefined): number {
    const stranger = !claim || (claim.standbys?.length && !claim.standbys.includes(this.own.instance));
    return stranger ? LEASE_MS + RESPITE_MS : LEASE_MS;
  }

  /**
   * A `founder` has never been in a cluster, so a lease that is missing was not removed from under a holder that it knows of.
   * `pledgedMs` is when this server was last given a stamp.
   */
  mayTake(seen: Seen, founder: boolean, pledgedMs = -Infinity): boolean {
    this.taking = this.decide(seen, founder, pledgedMs);
    return this.taking;
  }

  private decide({ version, claim: read }: Seen, founder: boolean, pledgedMs: number): boolean {
    const nowMs = this.clock.monotonicMs();
    const before = this.last?.version;
    if (version !== this.last?.version) this.last = { version, sinceMs: nowMs, older: version < (before ?? 0) };
    // A node that is behind can answer, and what it has says nothing of who holds the lease now.
    const claim = this.last.older ? undefined : read;
    const own = claim?.instance === this.own.instance;
    if (before !== undefined && version > before && claim && !claim.released) this.living = claim;
    if (own) this.living = undefined;

    this.heard = { sinceMs: nowMs - this.heard.lastMs > RETURN_MS ? nowMs : this.heard.sinceMs, lastMs: nowMs };
    const { standingMs } = this;
    if (claim?.released?.to === this.own.name) return true;
    if (this.differs) return false;
    if (claim?.released) return claim.released.to === undefined || standingMs >= CHOSEN_MS;
    // A node that has come back can show an old claim of ours, in place of the holder's.
    if (nowMs - pledgedMs < LEASE_MS) return own && this.taking;
    if (own) return true;
    if (version === 0 && founder && !this.last.older) return true;
    return standingMs >= this.termOf(claim) && nowMs - this.heard.sinceMs >= RETURN_MS;
  }
}
