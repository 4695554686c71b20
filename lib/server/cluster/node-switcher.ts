import type { NatsConnection } from '@nats-io/transport-node';
import { every } from '../../util/time/clock';
import type { Cancel, Clock } from '../../util/time/clock';

/** The silence after which another node is tried. Switching can lose a request, so no multiple of this falls just before a lease's deadline. */
export const SILENT_MS = 3300;

/** A node that is cut off from the other two still answers its clients' pings. So a server that gets nothing through tries another. */
export class NodeSwitcher {
  readonly stop: Cancel;
  private sinceMs: number;

  constructor(
    nats: Pick<NatsConnection, 'reconnect'>,
    private readonly clock: Clock,
  ) {
    this.sinceMs = clock.monotonicMs();
    this.stop = every(clock, 50, () => {
      if (clock.monotonicMs() - this.sinceMs < SILENT_MS) return;
      this.gotThrough();
      nats.reconnect().catch(() => undefined);
    });
  }

  /** The lease has been renewed, or the stream is being read. */
  gotThrough(): void {
    this.sinceMs = this.clock.monotonicMs();
  }
}
