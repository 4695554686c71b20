/** Signaldesk's own framing of describer messages, which docs/engineer/neighbours.md specifies. It is not PS9's. */
import { randomInt } from 'node:crypto';
import { every } from '../../../util/time/clock';
import type { Cancel, Clock } from '../../../util/time/clock';
import { crc16 } from '../../crc';
import type { Transport } from '../../transports/transport';
import type { Carrier, CarrierListener, Message } from './messages';

const MAX_LINE = 80;

const fields = {
  CA: ['from', 'to', 'description'],
  CB: ['from', 'description'],
  CC: ['to', 'description'],
  CT: ['time'],
  CY: ['berth'],
  CF: ['berth', 'description'],
  CI: [],
  CIINTL: [],
  CQ: [],
  ACK: [],
} as const satisfies Record<Message['type'], readonly string[]>;

export interface Frame {
  /** The sender's session, the receiver's as the sender knows it (0 if it does not), and the sender's count of frames. */
  session: number;
  heard: number;
  count: number;
  message: Message;
}

const hex = (value: number): string => value.toString(16).toUpperCase().padStart(4, '0');
const checkOf = (body: string): string => hex(crc16(Buffer.from(body, 'latin1'), 0xffff));

export function encodeFrame({ session, heard, count, message }: Frame): string {
  const values = fields[message.type].map((name) => (message as Record<string, string>)[name]);
  const body = [hex(session), hex(heard), hex(count), message.type, ...values].join(' ');
  return `${body} ${checkOf(body)}\n`;
}

export function decodeFrame(line: string): Frame | undefined {
  const [, body = '', numbers = '', type = '', rest = '', check] =
    /^(((?:[\dA-F]{4} ){3})([A-Z]+)((?: [ -~]{4})*)) ([\dA-F]{4})\r?$/.exec(line) ?? [];
  if (check !== checkOf(body) || !Object.hasOwn(fields, type)) return undefined;
  const names = fields[type as Message['type']];
  if (rest.length !== names.length * 5) return undefined;
  const [session = 0, heard = 0, count = 0] = numbers.split(' ').map((each) => parseInt(each, 16));
  const values = names.map((name, at) => [name, rest.slice(at * 5 + 1, at * 5 + 5)]);
  return { session, heard, count, message: { type, ...Object.fromEntries(values) } as Message };
}

export interface FramingOptions {
  transport: Transport;
  clock: Clock;
  /** How long the other end may be silent. A CQ goes four times in that time. */
  silenceMs: number;
  /** The other end need never speak, so the carrier is up whenever its transport is open. */
  unanswered: boolean;
}

/** Nothing is ever sent again. An end that misses a frame starts a new session, which makes both ends initialise. */
export class Framing implements Carrier {
  private listener: CarrierListener | undefined;
  private session = 0;
  private count = 0;
  private peer: { session: number; count: number } | undefined;
  private isUp = false;
  private partial = '';
  private cancelTests: Cancel | undefined;
  private cancelSilence: Cancel | undefined;

  constructor(private readonly options: FramingOptions) {}

  open(listener: CarrierListener): void {
    const { transport, clock, silenceMs, unanswered } = this.options;
    this.listener = listener;
    this.restart();
    this.cancelTests = every(clock, silenceMs / 4, () => this.write({ type: 'CQ' }));
    transport.open({
      opened: () => {
        this.partial = '';
        this.write({ type: 'CQ' });
        if (unanswered) this.rise();
      },
      data: (bytes) => this.take(bytes),
      closed: (reason) => this.restart(reason),
    });
  }

  send(message: Message): void {
    if (this.isUp) this.write(message);
  }

  close(): Promise<void> {
    this.cancelTests?.();
    this.cancelSilence?.();
    this.listener = undefined;
    this.isUp = false;
    return this.options.transport.close();
  }

  private write(message: Message): void {
    const frame = { session: this.session, heard: this.peer?.session ?? 0, count: this.count, message };
    this.count = (this.count + 1) & 0xffff;
    this.options.transport.write(Buffer.from(encodeFrame(frame), 'latin1'));
  }

  private take(bytes: Uint8Array): void {
    const lines = (this.partial + Buffer.from(bytes).toString('latin1')).split('\n');
    this.partial = (lines.pop() ?? '').slice(-MAX_LINE);
    for (const line of lines) {
      const frame = line.length <= MAX_LINE ? decodeFrame(line) : undefined;
      if (frame?.session) this.receive(frame);
      else this.listener?.rejected();
    }
  }

  private receive({ session, heard, count, message }: Frame): void {
    const known = this.peer?.session === session;
    if (known && count !== this.peer?.count) return this.restart('a message was lost');
    this.peer = { session, count: (count + 1) & 0xffff };
    if (!this.options.unanswered) {
      if (!known || heard !== this.session) this.fall('the other end has started again');
      if (!known) this.write({ type: 'CQ' });
      if (heard !== this.session) return;
      this.awaitSilence();
      this.rise();
    }
    this.listener?.message(message);
  }

  private restart(reason?: string): void {
    if (!this.listener) return;
    const before = this.session;
    while (this.session === before) this.session = randomInt(1, 0x10000);
    this.peer = undefined;
    this.awaitSilence();
    const stays = this.options.unanswered && reason === 'a message was lost';
    if (reason === undefined || stays) return;
    this.isUp = false;
    this.listener.down(reason);
  }

  private awaitSilence(): void {
    const { transport, clock, silenceMs, unanswered } = this.options;
    this.cancelSilence?.();
    if (unanswered && this.isUp) return;
    this.cancelSilence = clock.after(silenceMs, () => {
      this.restart('it is not answering');
      transport.reset();
    });
  }

  private rise(): void {
    if (this.isUp) return;
    this.isUp = true;
    if (this.options.unanswered) this.cancelSilence?.();
    this.listener?.up();
  }

  private fall(reason: string): void {
    if (!this.isUp) return;
    this.isUp = false;
    this.listener?.down(reason);
  }
}
