import { naming } from '../../../util/errors';
import { readUserFile } from '../../../util/files';
import { decodeText } from '../../../util/text';
import type { Cancel, Clock } from '../../../util/time/clock';
import { readRecording } from './messages';
import type { Batch, FeedMessage } from './messages';
import type { FeedListener, FeedSource } from './source';

const MAX_MB = 200;
/** Many messages of one moment go in parts, so that they hold nothing else up. */
const MAX_BATCH = 200;

export const loadRecording = (path: string): Promise<Batch> =>
  naming(`Cannot read the recording ${path}`, () => {
    const batches = readRecording(decodeText(readUserFile(path, MAX_MB), 'accept'));
    return {
      messages: batches.flatMap(({ messages }) => messages),
      skipped: batches.reduce((sum, { skipped }) => sum + skipped, 0),
    };
  });

/** Plays a recording once, in the order of arrival, at the pace of its times. A time that goes back does not hold it up. */
export class RecordingSource implements FeedSource {
  private cancel: Cancel | undefined;

  constructor(
    private readonly recording: Batch,
    private readonly speed: number,
    private readonly clock: Clock,
  ) {}

  start(listener: FeedListener): void {
    const { messages, skipped } = this.recording;
    const [startMs, firstTime] = [this.clock.monotonicMs(), messages.find(({ time }) => time)?.time ?? 0];
    const waitMs = (message: FeedMessage | undefined): number =>
      startMs + ((message?.time ?? firstTime) - firstTime) / this.speed - this.clock.monotonicMs();
    let next = 0;
    const play = (): void => {
      const first = next;
      while (next < messages.length && next - first < MAX_BATCH && waitMs(messages[next]) <= 0) next++;
      listener.batch({ messages: messages.slice(first, next), skipped: 0 });
      if (next < messages.length) this.cancel = this.clock.after(Math.min(60_000, waitMs(messages[next])), play);
    };
    listener.connected();
    listener.batch({ messages: [], skipped });
    play();
  }

  stop(): Promise<void> {
    this.cancel?.();
    return Promise.resolve();
  }
}
