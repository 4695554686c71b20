/**
 * SQLite, through a driver that needs no compiler. No other file imports the driver, and this one makes up for what its
 * last release for Node 20 lacks: it frees a statement only when that is garbage, so each is prepared once and kept.
 * It also ends text at a NUL, so text that may hold one has to be cast from and to a blob.
 */
import { resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { DatabaseSync } from '@photostructure/sqlite';
import type { DatabaseSyncInstance, StatementSyncInstance } from '@photostructure/sqlite';
import { messageOf } from '../util/errors';
import { checkNotStopping } from './stop-flag';

const SQLITE_BUSY = 5;

export class SqliteError extends Error {
  override name = 'SqliteError';
  /** Another connection holds the lock. */
  readonly busy: boolean;

  constructor(cause: unknown) {
    super(messageOf(cause));
    this.busy = ((cause as { errcode?: number }).errcode ?? 0) % 256 === SQLITE_BUSY;
  }
}

function native<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new SqliteError(error);
  }
}

interface Prepared {
  statement: StatementSyncInstance;
  columns: string[];
}

/** Lends prepared statements. One that is being iterated is out on loan, so the same SQL may be run meanwhile. */
interface Lender {
  borrow(): Prepared;
  giveBack(prepared: Prepared): void;
}

/** For `CAST(? AS TEXT)`, by which text keeps any NUL, as a name that was refused at sign-in may have. */
export const blobOf = (text: string | undefined): Buffer | undefined =>
  text === undefined ? undefined : Buffer.from(text);

const bound = (values: unknown[]): unknown[] => values.map((value) => value ?? null);
const valueOf = (value: unknown): unknown => (value instanceof Uint8Array ? Buffer.from(value) : value);

export class Statement<Values extends unknown[], Row> {
  constructor(
    private readonly lender: Lender,
    private readonly plucked = false,
  ) {}

  /** The same statement, giving each row's first column alone. */
  pluck(): Statement<Values, Row> {
    return new Statement(this.lender, true);
  }

  run(...values: Values): { changes: number | bigint } {
    return this.use(({ statement }) => statement.run(...bound(values)));
  }

  get(...values: Values): Row | undefined {
    return this.use(({ statement, columns }) => {
      const cells = statement.get(...bound(values)) as unknown[] | undefined;
      return cells && this.rowOf(cells, columns);
    });
  }

  all(...values: Values): Row[] {
    return this.use(({ statement, columns }) =>
      (statement.all(...bound(values)) as unknown[][]).map((cells) => this.rowOf(cells, columns)),
    );
  }

  *iterate(...values: Values): Generator<Row> {
    const prepared = this.lender.borrow();
    const rows = native(() => prepared.statement.iterate(...bound(values)) as Iterator<unknown[]>);
    const step = (): IteratorResult<unknown[]> => rows.next();
    try {
      for (let next = native(step); !next.done; next = native(step)) {
        yield this.rowOf(next.value, prepared.columns);
        checkNotStopping();
      }
    } finally {
      rows.return?.();
      this.lender.giveBack(prepared);
    }
  }

  private use<T>(action: (prepared: Prepared) => T): T {
    const prepared = this.lender.borrow();
    try {
      return native(() => action(prepared));
    } finally {
      this.lender.giveBack(prepared);
    }
  }

  private rowOf(cells: unknown[], columns: string[]): Row {
    if (this.plucked) return valueOf(cells[0]) as Row;
    const row: Record<string, unknown> = {};
    columns.forEach((column, index) => (row[column] = valueOf(cells[index])));
    return row as Row;
  }
}

export class Database {
  /** The file's full path. */
  readonly name: string;
  private readonly connection: DatabaseSyncInstance;
  private readonly idle = new Map<string, Prepared[]>();

  /** `timeout` is how many milliseconds it waits for a lock. */
  constructor(path: string, { readonly = false, timeout = 5000 } = {}) {
    // SQLite would take a relative path that starts with "file:" for a URI.
    this.name = path === ':memory:' ? path : resolve(path);
    this.connection = native(() => new DatabaseSync(this.name, { readOnly: readonly, timeout }));
  }

  prepare<Values extends unknown[] = unknown[], Row = unknown>(sql: string): Statement<Values, Row> {
    return new Statement({
      borrow: () => {
        checkNotStopping();
        if (!this.idle.has(sql)) this.idle.set(sql, []);
        return this.idle.get(sql)?.pop() ?? native(() => this.compile(sql));
      },
      giveBack: (prepared) => this.idle.get(sql)?.push(prepared),
    });
  }

  exec(sql: string): this {
    native(() => this.connection.exec(sql));
    // A changed table changes what `SELECT *` names.
    if (/\bALTER\b/i.test(sql)) this.idle.clear();
    return this;
  }

  /** The value of a setting. To change one, use `exec`, since some take effect only as they are prepared. */
  pragma(name: string): unknown {
    return this.prepare(`PRAGMA ${name}`).pluck().get();
  }

  /** Gives SQL a function. */
  function(name: string, body: (...values: never[]) => Buffer): void {
    this.connection.function(name, body);
  }

  /** Makes a function that does `action` all or not at all. Transactions may be nested. */
  transaction<T>(action: () => T): () => T {
    return () => {
      const [begin, commit, rollBack] = this.connection.isTransaction
        ? ['SAVEPOINT nested', 'RELEASE nested', 'ROLLBACK TO nested; RELEASE nested']
        : ['BEGIN', 'COMMIT', 'ROLLBACK'];
      this.exec(begin);
      try {
        const result = action();
        this.exec(commit);
        return result;
      } catch (error) {
        // SQLite has already rolled back after some errors, a full disk among them.
        if (this.connection.isTransaction) this.exec(rollBack);
        throw error;
      }
    };
  }

  /** If it has run prepared statements, the file stays open, with no transaction, until its thread ends or `finishClosing`. */
  close(): void {
    if (!this.connection.isOpen) return;
    if (this.connection.isTransaction) this.exec('ROLLBACK');
    this.idle.clear();
    this.connection.close();
  }

  private compile(sql: string): Prepared {
    const statement = this.connection.prepare(sql);
    statement.setReturnArrays(true);
    return { statement, columns: statement.columns().map(({ name }) => name) };
  }
}

/** Lets go of the files of every database that this thread has closed. It collects garbage, so not while the field is served. */
export async function finishClosing(): Promise<void> {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
  await setImmediate();
}
