import type { Batch } from './messages';

export interface FeedListener {
  connected(): void;
  batch(batch: Batch): void;
  /** With `final`, it will not try again. */
  failed(reason: string, final?: boolean): void;
}

/** Where feed messages come from: a broker, or a recording. */
export interface FeedSource {
  start(listener: FeedListener): void;
  stop(): Promise<void>;
}
