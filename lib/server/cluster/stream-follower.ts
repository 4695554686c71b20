import { InputError } from '../../util/errors';
import type { SetAsideFile, Position } from '../../journal/replica';
import type { JournalThread } from '../../journal/thread';
import type { Clock } from '../../util/time/clock';
import type { Bundle, JournalStream, StreamEnd, Received } from './journal-stream';

/** How often a quiet stream is checked for having been emptied or wound back. */
const CHECK_MS = 2000;

export interface FollowerListener {
  accounts(copy: NonNullable<Bundle['accounts']>): void;
  /** Resolves to whether those accounts are on the disk. */
  accountsStored?(): Promise<boolean>;
  /** With no stretches, the journal has changed by more than an addition, and must be read again. */
  followed?(stretches: Bundle[] | undefined): unknown;
  setAside(aside: SetAsideFile): void;
}

/** Follows the stream into this server's own journal. It asks for each message by number, so NATS keeps nothing for it. */
export class StreamFollower {
  /** The last entry that is both in the file and known to be the cluster's. */
  seq = 0;
  /** The stream holds no journal. */
  empty = false;
  /** The stream has a gap before the next message that it needs, so it cannot go on until a new checkpoint is written. */
  stuck = false;
  private read = 0;
  private checkedMs = -Infinity;

  constructor(
    private readonly stream: JournalStream,
    private readonly disk: JournalThread,
    public position: Position | undefined,
    private readonly listener: FollowerListener,
    private readonly clock: Clock,
  ) {}

  /** Stores the next few bundles. Resolves to whether it has reached the end of the stream. */
  async step(): Promise<boolean> {
    const { position } = this;
    if (!position || this.empty) return this.jumpToCheckpoint();
    const { received, at, end } = await this.stream.after(position.at);
    if (received.length === 0 && this.clock.monotonicMs() - this.checkedMs > CHECK_MS) {
      const last = await this.stream.last();
      this.checkedMs = this.clock.monotonicMs();
      const other = last.at === position.at && last.label?.id !== position.id;
      if (last.at < position.at || other) return this.jumpToCheckpoint();
    }
    return (await this.take(received, false)) ? this.reach(at, end) : this.jumpToCheckpoint();
  }

  /** For a server that has taken the lease and reached the stream's end: takes in what it was sent directly, beyond that. */
  async adoptHeld(): Promise<void> {
    const { setAside = [] } = (await this.disk.thread.call('adoptHeld')) ?? {};
    for (const aside of setAside) this.listener.setAside(aside);
    if (setAside.length > 0) await this.listener.followed?.(undefined);
  }

  /** Where this server's first bundle goes. If more has come since the last step, NATS will refuse it. */
  async end(): Promise<Omit<StreamEnd, 'history'>> {
    const { label } = await this.stream.last();
    return { at: this.read, previous: this.position?.id ?? null, checkpoint: label?.checkpoint ?? null };
  }

  /** Begins at the latest checkpoint, since the stream does not go on from where this journal stops. */
  private async jumpToCheckpoint(): Promise<boolean> {
    this.seq = 0;
    const last = await this.stream.last();
    const checkpoint = last.label?.checkpoint ?? null;
    this.empty = checkpoint === null;
    if (checkpoint === null) return this.reach(last.at, true);
    const { position } = this;
    const { received, at, end } = await this.stream.after(checkpoint);
    const [first] = received;
    // A checkpoint that this journal has already passed is no use: reading on from it would meet the same gap.
    this.stuck =
      !first?.stretch.checkpoint || (!!position && checkpoint < position.at && (await this.stream.has(position)));
    if (!first || this.stuck)
      throw new Error('the stream has a gap, and only an active server can write a checkpoint beyond it');
    if (position && position.history !== first.position.history)
      throw new InputError(
        "This data folder's journal is another cluster's. Check --cluster, or give this server an empty data folder.",
      );
    return (await this.take(received, true)) && this.reach(at, end);
  }

  private reach(at: number, end: boolean): boolean {
    [this.read, this.stuck] = [at, false];
    this.seq = this.empty ? 0 : (this.position?.seq ?? 0);
    return end;
  }

  /** Stores the bundles that follow on from each other. Resolves to whether they all did. */
  private async take(received: readonly Received[], leap: boolean): Promise<boolean> {
    // A bundle with a checkpoint can begin afresh, as the first does after a server has run alone.
    const marked = received.map((each, index) => {
      const before = index === 0 ? this.position : received[index - 1]?.position;
      return {
        ...each,
        leap: (leap && index === 0) || each.previous !== before?.id,
        same: each.position.history === (before ?? each.position).history,
      };
    });
    const broken = marked.findIndex((each) => !each.same || (each.leap && !each.stretch.checkpoint));
    const good = broken < 0 ? marked : marked.slice(0, broken);
    if (good.length === 0) return broken < 0;
    for (const { stretch } of good) if (stretch.accounts) this.listener.accounts(stretch.accounts);
    // The journal's position says that these have been taken in, so after a power cut they would not be read again.
    if (good.some(({ stretch }) => stretch.accounts) && (await this.listener.accountsStored?.()) === false)
      throw new Error('the accounts cannot be stored');
    const results = await this.disk.thread.call('follow', good);
    for (const aside of results.flatMap(({ setAside }) => setAside)) this.listener.setAside(aside);
    await this.listener.followed?.(
      results.every(({ appended }) => appended) ? good.map(({ stretch }) => stretch) : undefined,
    );
    this.position = good.at(-1)?.position;
    return broken < 0;
  }
}
