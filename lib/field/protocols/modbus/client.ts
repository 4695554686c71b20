import type { Framing } from '../../../model/link-settings';
import type { DriverContext } from '../../drivers/driver';
import { EchoFilter } from './echo';
import { encodeFrame, MAX_PDU, rtuFrameAt, tcpFrames } from './framing';
import { exceptionIn, fits, isSingleWrite } from './pdu';
import type { Request } from './pdu';

const SHORTEST_FRAME = 5;

interface Waiting {
  unit: number;
  request: Request;
  /** Whether an exception is an answer too. */
  orException: boolean;
  resolve(answer: Buffer): void;
  reject(error: Error): void;
}

/** One request at a time. A frame that is not its answer does not end the wait, since the answer may yet follow. */
export class ModbusClient {
  private waiting: Waiting | undefined;
  private buffer: Buffer = Buffer.alloc(0);
  private id = 0;
  private readonly echo = new EchoFilter();
  /** How many times something that could be a frame has come before an answer. */
  extras = 0;

  constructor(
    private readonly framing: Framing,
    private readonly context: Pick<DriverContext, 'send' | 'discarded'>,
    /** Called when bytes arrive that were not asked for. */
    private readonly stray: () => void,
  ) {}

  ask(unit: number, request: Request, orException = true): Promise<Buffer> {
    this.id = (this.id + 1) & 0xffff;
    return new Promise((resolve, reject) => {
      this.waiting = { unit, request, orException, resolve, reject };
      const bytes = encodeFrame({ unit, pdu: request.pdu, id: this.id }, this.framing);
      this.echo.expect(bytes, isSingleWrite(request));
      this.context.send(bytes);
    });
  }

  abandon(): void {
    if (this.buffer.length > 0) this.context.discarded();
    this.waiting = undefined;
    this.buffer = Buffer.alloc(0);
  }

  receive(bytes: Uint8Array): void {
    this.buffer = Buffer.concat([this.buffer, bytes]);
    if (this.waiting) this.buffer = this.echo.strip(this.buffer);
    if (this.framing === 'tcp') this.takeTcp();
    else this.takeRtu();
  }

  private answers(pdu: Buffer, { request, orException }: Waiting): boolean {
    return fits(pdu, request) || (orException && exceptionIn(pdu, request) !== undefined);
  }

  private end(outcome: Buffer | Error): void {
    const { waiting } = this;
    this.waiting = undefined;
    if (outcome instanceof Error) return waiting?.reject(outcome);
    this.echo.answered();
    waiting?.resolve(outcome);
  }

  private takeTcp(): void {
    const { frames, rest, broken } = tcpFrames(this.buffer);
    this.buffer = rest;
    for (const { id, unit, pdu } of frames) {
      const waiting = id === this.id ? this.waiting : undefined;
      if (waiting?.unit === unit && this.answers(pdu, waiting)) {
        this.end(pdu);
        continue;
      }
      this.context.discarded();
      if (waiting)
        this.end(new Error(unit === waiting.unit ? 'the answer does not fit the request' : `unit ${unit} answered`));
    }
    if (!broken) return;
    this.context.discarded();
    this.end(new Error('the answer is not Modbus TCP'));
  }

  /** Serial drivers and terminal servers do not keep the gaps between frames, so the answer is looked for everywhere. */
  private takeRtu(): void {
    const { waiting, buffer } = this;
    for (let at = 0; waiting && at < buffer.length; at++) {
      if (buffer[at] !== waiting.unit) continue;
      for (const length of [waiting.request.answer.length, 2]) {
        const pdu = rtuFrameAt(buffer, at, length)?.pdu;
        if (!pdu || !this.answers(pdu, waiting) || this.echo.mayBegin(buffer.subarray(at))) continue;
        this.buffer = Buffer.alloc(0);
        if (at > 0) this.context.discarded();
        // A byte or two is what a line picks up as it turns round, and cannot be a frame.
        if (at >= SHORTEST_FRAME) this.extras++;
        if (at + length + 3 < buffer.length) this.unasked();
        return this.end(pdu);
      }
    }
    this.buffer = waiting ? buffer.subarray(-(MAX_PDU + 3)) : Buffer.alloc(0);
    if (!waiting) this.unasked();
  }

  private unasked(): void {
    this.context.discarded();
    this.stray();
  }
}
