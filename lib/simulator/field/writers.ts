import type { BitDef } from '../../model/links';
import type { Clock } from '../../util/time/clock';

/** One connection to one side of a link. A side's connections are numbered in the order in which they were made. */
export interface Writer {
  link: string;
  side: string;
  from: string;
  connection: number;
}

export type WriterLine = { format: 1; at: number } & Writer &
  ({ type: 'writer' } | { type: 'control'; bit: string; level: 0 | 1 });

/** Who wrote to the simulator, and what they changed. Any byte counts as writing, a poll included. */
export class WriterRecord {
  private readonly last = new Map<string, Writer>();
  private current: Writer | undefined;

  constructor(
    private readonly write: (line: WriterLine) => void,
    private readonly clock: Clock,
  ) {}

  heard(writer: Writer): void {
    const port = `${writer.link}/${writer.side}`;
    this.current = writer;
    if (this.last.get(port) !== writer) this.write({ format: 1, at: this.clock.wallMs(), type: 'writer', ...writer });
    this.last.set(port, writer);
  }

  controlled({ name }: BitDef, high: boolean): void {
    if (this.current)
      this.write({
        format: 1,
        at: this.clock.wallMs(),
        type: 'control',
        ...this.current,
        bit: name,
        level: high ? 1 : 0,
      });
  }
}
