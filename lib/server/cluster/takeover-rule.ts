import type { Clock } from '../../util/time/clock';
import type { Claim, LeaseReading } from './lease';
import { LONG_TERM_MS, LONGEST_TERM_MS } from './terms';

/** After an outage of NATS, the last holder has this long to come back first, since its journal is the latest. */
const RETURN_MS = 2000;
/** The server that was chosen at a changeover has this long before any other may step in. */
const CHOSEN_MS = 3000;

/** Decides, from one reading of the lease after another, when a server may take it. */
export class TakeoverRule {
  /** The holder that has been seen to renew it, since this server started or last held it. */
  liveHolder: Claim | undefined;
  private last: { version: number; sinceMs: number; older: boolean } | undefined;
  /** The last reading allowed a takeover, so NATS may have stored this server's claim without answering. */
  private taking = false;
  private heard = { sinceMs: 0, lastMs: -Infinity };

  constructor(
    private readonly own: Claim,
    private readonly clock: Clock,
  ) {}

  /** Whether the holder has another site revision. This server's bit lists may then be the wrong ones, so it takes over only at a changeover. */
  get siteDiffers(): boolean {
    return this.liveHolder !== undefined && this.liveHolder.revision !== this.own.revision;
  }

  /** How long the lease has stood unchanged. */
  get unchangedMs(): number {
    return this.last ? this.clock.monotonicMs() - this.last.sinceMs : 0;
  }

  /** How long a claim must stand before this server may take it. */
  termOf(claim: Claim | undefined): number {
    const stranger = !claim || (claim.standbys?.length && !claim.standbys.includes(this.own.instance));
    return stranger ? LONGEST_TERM_MS : (claim.terms?.[this.own.instance] ?? LONG_TERM_MS);
  }

  /**
   * A `founder` has never been in a cluster, and may take a lease that has never been written without waiting a term.
   * `pledgedUntilMs` is when its pledges run out.
   */
  mayTake(seen: LeaseReading, founder: boolean, pledgedUntilMs = -Infinity): boolean {
    this.taking = this.decide(seen, founder, pledgedUntilMs);
    return this.taking;
  }

  private decide({ version, claim: read }: LeaseReading, founder: boolean, pledgedUntilMs: number): boolean {
    const nowMs = this.clock.monotonicMs();
    const before = this.last?.version;
    if (version !== this.last?.version) this.last = { version, sinceMs: nowMs, older: version < (before ?? 0) };
    // A node that is behind can answer, and what it has says nothing of who holds the lease now.
    const claim = this.last.older ? undefined : read;
    const own = claim?.instance === this.own.instance;
    if (before !== undefined && version > before && claim && !claim.released) this.liveHolder = claim;
    if (own) this.liveHolder = undefined;

    this.heard = { sinceMs: nowMs - this.heard.lastMs > RETURN_MS ? nowMs : this.heard.sinceMs, lastMs: nowMs };
    const { unchangedMs } = this;
    if (claim?.released?.to === this.own.name) return true;
    if (this.siteDiffers) return false;
    if (claim?.released) return claim.released.to === undefined || unchangedMs >= CHOSEN_MS;
    // A node that has come back can show an old claim of ours, in place of the holder's.
    if (nowMs < pledgedUntilMs) return own && this.taking;
    if (own) return true;
    if (version === 0 && founder && !this.last.older) return true;
    return unchangedMs >= this.termOf(claim) && nowMs - this.heard.sinceMs >= RETURN_MS;
  }
}
