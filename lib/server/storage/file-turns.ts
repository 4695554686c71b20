/**
 * The server's own use of files, one operation at a time. Node has four threads for files, which serial ports and
 * looking up names need too, and each operation on a hung disk would keep one.
 */
import { open } from 'node:fs/promises';
import { Readable } from 'node:stream';

let last: Promise<unknown> = Promise.resolve();

export function inTurn<T>(operation: () => Promise<T>): Promise<T> {
  const done = last.then(operation);
  last = done.catch(() => undefined);
  return done;
}

export function readInTurns(path: string): Readable {
  async function* chunks(): AsyncGenerator<Buffer> {
    const file = await inTurn(() => open(path));
    try {
      for (;;) {
        const { buffer, bytesRead } = await inTurn(() => file.read(Buffer.alloc(2 ** 16)));
        if (bytesRead === 0) return;
        yield buffer.subarray(0, bytesRead);
      }
    } finally {
      await inTurn(() => file.close());
    }
  }
  return Readable.from(chunks(), { objectMode: false });
}
