/**
 * A server's standard output and error. Node writes to a file or terminal on the main thread, and keeps all that a pipe
 * will not take, so a slow disk, a paused terminal or a stuck log collector would hold up the field or fill the memory.
 */
import { write, writeSync } from 'node:fs';

const MAX_WAITING_BYTES = 2 ** 20;
const RETRY_MS = 200;

/** Writes one piece at a time, in order, on Node's thread pool. What there is no room to keep is dropped, and counted. */
class Output {
  private readonly waiting: { fd: number; bytes: Buffer }[] = [];
  private waitingBytes = 0;
  private dropped = 0;
  private writing = false;

  add(fd: number, bytes: Buffer): void {
    if (this.waitingBytes > MAX_WAITING_BYTES) return void this.dropped++;
    this.waitingBytes += bytes.length;
    if (this.waiting.push({ fd, bytes }) === 1) this.next();
  }

  /** One last try, as the process exits. */
  finish(): void {
    try {
      for (const { fd, bytes } of this.waiting.slice(this.writing ? 1 : 0)) writeSync(fd, bytes);
    } catch {
      // There is nowhere left to say so.
    }
  }

  private next(): void {
    const [first] = this.waiting;
    if (!first) return this.reportDropped();
    this.writing = true;
    write(first.fd, first.bytes, (error, written) => {
      this.writing = false;
      const gone = error?.code === 'EPIPE' || error?.code === 'EBADF';
      if (error && !gone) return void setTimeout(() => this.next(), RETRY_MS).unref();
      const done = gone ? first.bytes.length : written;
      this.waitingBytes -= done;
      first.bytes = first.bytes.subarray(done);
      if (first.bytes.length === 0) this.waiting.shift();
      this.next();
    });
  }

  private reportDropped(): void {
    const { dropped } = this;
    this.dropped = 0;
    if (dropped > 0) this.add(2, Buffer.from(`warning: ${dropped} lines of output could not be written\n`));
  }
}

/** From now on, nothing that is printed makes its caller wait, or fails. That includes libraries and drivers. */
export function printInBackground(): void {
  const output = new Output();
  for (const stream of [process.stdout, process.stderr]) {
    stream.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      output.add(stream.fd, Buffer.from(chunk));
      const done = rest.at(-1);
      if (typeof done === 'function') process.nextTick(done);
      return true;
    };
  }
  process.on('exit', () => output.finish());
}
