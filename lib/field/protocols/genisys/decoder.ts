import type { Dialect } from '../../../model/link-settings';
import { isHeader, TERMINATOR } from './frame';
import type { Frame } from './frame';
import { parseFrame } from './parse';

export type Decoded = { ok: true; frame: Frame } | { ok: false; problem: string; bytes: number[] };

/** Endless noise is reported in pieces of this size, so that it cannot fill memory. */
const MAX_REJECTED_BYTES = 2048;

/** Turns one direction of a byte stream into frames. Every byte ends up in a frame or in a rejection. */
export class FrameDecoder {
  private bytes: number[] = [];
  private rejected: { problem: string; bytes: number[] } | undefined;

  constructor(private readonly dialect: Dialect) {}

  push(chunk: Iterable<number>): Decoded[] {
    for (const byte of chunk) this.bytes.push(byte);
    return this.scan(false);
  }

  /** Gives up waiting for more bytes, and reports what is left. */
  flush(): Decoded[] {
    return this.scan(true);
  }

  private scan(final: boolean): Decoded[] {
    const found: Decoded[] = [];
    const report = (): void => {
      if (this.rejected) found.push({ ok: false, ...this.rejected });
      this.rejected = undefined;
    };
    let at = 0;
    for (let byte = this.bytes[at]; byte !== undefined; byte = this.bytes[at]) {
      const parsed = isHeader(byte) ? parseFrame(this.bytes, at, byte, this.dialect) : { problem: 'noise' };
      if (parsed === 'incomplete' && !final) break;
      if (parsed !== 'incomplete' && 'frame' in parsed) {
        report();
        found.push({ ok: true, frame: parsed.frame });
        at = parsed.end;
        continue;
      }
      if (isHeader(byte) && this.rejected?.problem === 'noise') report();
      this.rejected ??= { problem: parsed === 'incomplete' ? 'cut short' : parsed.problem, bytes: [] };
      this.rejected.bytes.push(byte);
      if (byte === TERMINATOR || this.rejected.bytes.length >= MAX_REJECTED_BYTES) report();
      at++;
    }
    this.bytes = this.bytes.slice(at);
    if (final) report();
    return found;
  }
}
