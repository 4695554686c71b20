import type { Thread } from '../../journal/calls';
import type { Db } from '../../journal/database';
import { every, within } from '../../util/time/clock';
import type { Cancel, Clock } from '../../util/time/clock';
import { applyDifference, differenceOf, rowsOf } from './accounts-file';
import type { AccountsFile, Rows } from './accounts-file';

const LOOK_MS = 500;
const STORE_MS = 2000;

interface Contents {
  rows: Rows;
  /** How many changes the memory had had, which tells cheaply whether it has had more. */
  changes: unknown;
}

export type AccountsThread = Pick<Thread<Pick<AccountsFile, 'exchange'>>, 'call' | 'stop'>;

/**
 * Keeps a server's accounts, which it reads and changes in memory, in step with their file. Only the difference is ever
 * written, so nothing piles up while the disk is out, and what another program has added is kept.
 */
export class AccountsSaver {
  /** What the file is known to hold. */
  private saved: Contents;
  private unconfirmed: Contents | undefined;
  private running: Promise<unknown> = Promise.resolve();
  private queued: Promise<boolean> | undefined;
  private readonly cancel: Cancel;

  constructor(
    private readonly memory: Db,
    private readonly thread: AccountsThread,
    private readonly clock: Clock,
  ) {
    this.saved = { rows: rowsOf(memory), changes: this.changes() };
    this.cancel = every(clock, LOOK_MS, () => void this.exchangeSoon());
  }

  /** Resolves to whether every change so far is on the disk. If so, the memory also has whatever was new in the file. */
  stored(): Promise<boolean> {
    return within(this.clock, STORE_MS, this.exchangeSoon(), false);
  }

  async close(): Promise<void> {
    this.cancel();
    if (this.changes() !== this.saved.changes) await this.stored();
    await within(this.clock, STORE_MS, this.thread.stop(), undefined);
  }

  private changes(): unknown {
    return this.memory.prepare('SELECT total_changes()').pluck().get();
  }

  /** One exchange runs at a time, and all who ask meanwhile share the next. */
  private exchangeSoon(): Promise<boolean> {
    return (this.running = this.queued ??=
      this.running.then(() => {
        this.queued = undefined;
        return this.exchange().then(
          () => true,
          () => false,
        );
      }));
  }

  private async exchange(): Promise<void> {
    // A write that failed may be in the file all the same, so it is made again before any that builds on it.
    if (this.unconfirmed) await this.send(this.unconfirmed);
    const changes = this.changes();
    await this.send(changes === this.saved.changes ? this.saved : { rows: rowsOf(this.memory), changes });
  }

  private async send(wanted: Contents): Promise<void> {
    const same = wanted === this.saved;
    this.unconfirmed = same ? undefined : wanted;
    const found = await this.thread.call(
      'exchange',
      same ? { removed: [], added: [] } : differenceOf(this.saved.rows, wanted.rows),
    );
    if (found) applyDifference(this.memory, differenceOf(wanted.rows, found));
    this.saved = found ? { ...wanted, rows: found } : wanted;
    this.unconfirmed = undefined;
  }
}
