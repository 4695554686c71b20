import type { Clock } from '../util/time/clock';
import { ChunkLog, KEPT_CHUNKS } from './chunk-log';
import type { Chunk } from './chunk-log';
import type { Transport } from './transports/transport';

/** Listens in on a transport: its latest bytes, and how long its answers take. It changes nothing that passes. */
export class Tap {
  readonly transport: Transport;
  private readonly chunks = new ChunkLog();
  private askedMs: number | undefined;
  private times = { answers: 0, totalMs: 0, worstMs: 0, retries: 0 };

  constructor(inner: Transport, clock: Clock) {
    const keep = (dir: Chunk['dir'], bytes: Uint8Array): void => this.chunks.add(clock.wallMs(), dir, bytes);
    let open = false;
    this.transport = {
      open: (listener) =>
        inner.open({
          opened: () => ((open = true), listener.opened()),
          closed: (reason) => ((open = false), listener.closed(reason)),
          data: (bytes) => {
            keep('received', bytes);
            if (this.askedMs !== undefined) this.answered(clock.monotonicMs() - this.askedMs);
            listener.data(bytes);
          },
        }),
      write: (bytes) => {
        if (open) {
          keep('sent', bytes);
          if (this.askedMs !== undefined) this.times.retries++;
          this.askedMs = clock.monotonicMs();
        }
        inner.write(bytes);
      },
      reset: (reopenMs) => inner.reset(reopenMs),
      close: () => inner.close(),
    };
  }

  /** They begin with a request, so that no frame is cut in half. */
  latest(count = KEPT_CHUNKS): Chunk[] {
    const chunks = this.chunks.latest(count);
    return chunks.slice(
      Math.max(
        0,
        chunks.findIndex(({ dir }) => dir === 'sent'),
      ),
    );
  }

  /** Since this was last called. A retry is a request that follows one which had no answer. */
  takeTimes(): { retries: number; responseMs: number | null; worstMs: number | null } {
    const { answers, totalMs, worstMs, retries } = this.times;
    this.times = { answers: 0, totalMs: 0, worstMs: 0, retries: 0 };
    const rounded = (ms: number): number | null => (answers > 0 ? Math.round(ms * 10) / 10 : null);
    return { retries, responseMs: rounded(totalMs / answers), worstMs: rounded(worstMs) };
  }

  private answered(ms: number): void {
    const { times } = this;
    this.askedMs = undefined;
    times.answers++;
    times.totalMs += ms;
    times.worstMs = Math.max(times.worstMs, ms);
  }
}
