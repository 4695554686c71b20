import type { NatsConnection } from '@nats-io/transport-node';
import { every } from '../../util/time/clock';
import type { Cancel, Clock } from '../../util/time/clock';

/** A move can lose a request. So none falls just before the holder stands down, or a standby takes the lease. */
export const SILENT_MS = 3300;

/** A node that is cut off from the other two still answers its clients' pings. So a server that gets nothing through tries another. */
export class Roaming {
  readonly stop: Cancel;
  private sinceMs: number;

  constructor(
    nats: Pick<NatsConnection, 'reconnect'>,
    private readonly clock: Clock,
  ) {
    this.sinceMs = clock.monotonicMs();
    this.stop = every(clock, 50, () => {
      if (clock.monotonicMs() - this.sinceMs < SILENT_MS) return;
      this.stay();
      nats.reconnect().catch(() => undefined);
    });
  }

  /** The lease has been renewed, or the active server has answered. */
  stay(): void {
    this.sinceMs = this.clock.monotonicMs();
  }
}
