import { must, range } from '../../util/collections';
import type { Clock } from '../../util/time/clock';
import type { EquipmentStation } from '../drivers/driver';
import type { FieldLink } from '../link';
import type { Delivery } from '../outputs';
import { transportFor } from '../transports';
import { listen } from '../transports/listener';
import type { Subject } from './subjects';

export const INDICATIONS = 32;
const CONTROLS = 16;
/** The control that rests high, as a preparatory reset's (N) does. */
export const RESTS_HIGH = 1;
export const TIMES = { pollMs: 10, responseMs: 250, attempts: 3, staleMs: 2500 };
const WAIT_MS = 10_000;

/** One station: what it indicates and has been sent, and what the link has made of it. All by the suite's own numbers. */
export class Unit {
  truth: boolean[] = range(0, INDICATIONS).map(() => false);
  /** Every image that it has had, oldest first. */
  readonly truths = [this.truth.join()];
  readonly held = new Map<number, boolean>();
  /** The controls that each message changed. */
  readonly messages: Record<number, boolean>[] = [];
  silent = false;
  status = 'starting';
  failures = 0;
  recalls = 0;
  readonly shown: (boolean | undefined)[] = [];
  /** The first image that the link showed and that the station never had, or had before one already shown. */
  wrong: string | undefined;
  private newest = 0;

  constructor(readonly address: number) {}

  get current(): boolean {
    return this.status === 'up' && this.shown.join() === this.truth.join();
  }

  /** Sets its indications to the bits of a number. */
  indicate(value: number): void {
    this.truth = range(0, INDICATIONS).map((index) => ((value >>> index) & 1) === 1);
    this.truths.push(this.truth.join());
  }

  /** An image may be read in parts, so each half is judged alone. */
  judge(): void {
    const half = (image: string, which: number): string =>
      image
        .split(',')
        .slice(which * 16, which * 16 + 16)
        .join();
    const ages = [0, 1].map((which) =>
      this.truths.findLastIndex((truth) => half(truth, which) === half(this.shown.join(), which)),
    );
    if (ages.some((age) => age < this.newest))
      this.wrong ??= `station ${this.address} was shown as ${this.shown.map(Number).join('')}`;
    this.newest = Math.max(this.newest, Math.min(...ages));
  }

  /** How many times a control has been taken from one level to the other. */
  edges(index: number): number {
    return this.messages.filter((message) => index in message).length;
  }
}

/** A link and its equipment on a loopback socket, with a wire between them that a test can spoil. */
export class Bench {
  readonly units = [new Unit(1), new Unit(2)] as const;
  /** Stands between the equipment and the socket. `deliver` writes to the newest connection, as a terminal server does. */
  tamper: (answer: Uint8Array, deliver: (bytes: Uint8Array) => void) => void = (answer, deliver) => deliver(answer);
  drop: () => void = () => undefined;
  private started: FieldLink | undefined;
  private close: (() => Promise<void>) | undefined;

  constructor(
    private readonly subject: Subject,
    readonly clock: Clock,
  ) {}

  get link(): FieldLink {
    return must(this.started, 'link');
  }

  async start(): Promise<void> {
    const { subject, clock } = this;
    const [indications, controls] = [this.numbers('indication', INDICATIONS), this.numbers('control', CONTROLS)];
    const resting = new Map(controls.map((bit, index) => [bit, index === RESTS_HIGH]));
    const stations = this.units.map(({ address }) => ({ address, indications, controls, resting }));
    let newest: (bytes: Uint8Array) => void;
    const listener = await listen({ type: 'tcp', host: '127.0.0.1', port: 0 }, clock, (send) => {
      newest = send;
      const far = subject.equipment({
        stations,
        station: (address) => this.station(address),
        send: (bytes) => this.tamper(bytes, (out) => newest(out)),
      });
      return (bytes) => far.receive(bytes);
    });
    this.drop = listener.drop;
    this.close = listener.close;
    const unit = (address: number): Unit => must(this.units[address - 1], 'unit');
    this.started = subject.open({
      transport: transportFor(listener.address, clock),
      clock,
      stations,
      settings: TIMES,
      listener: {
        indications(address, changed, recall) {
          for (const [index, bit] of indications.entries())
            unit(address).shown[index] = changed.get(bit) ?? unit(address).shown[index];
          unit(address).recalls += Number(recall);
          unit(address).judge();
        },
        stationUp: (address) => void (unit(address).status = 'up'),
        stationFailed(address) {
          Object.assign(unit(address), { status: 'failed', failures: unit(address).failures + 1 });
          unit(address).shown.length = 0;
        },
        controls: () => undefined,
      },
    });
    this.started.start();
  }

  async stop(): Promise<void> {
    await this.started?.stop();
    await this.close?.();
  }

  async until(what: string, condition: () => boolean): Promise<void> {
    for (
      const limitMs = this.clock.monotonicMs() + WAIT_MS;
      !condition();
      await new Promise<void>((go) => this.clock.after(2, go))
    ) {
      if (this.clock.monotonicMs() > limitMs) throw new Error(`gave up waiting for ${what}`);
    }
  }

  /** Waits until both stations are shown as they are, and have their controls. */
  settled(): Promise<void> {
    return this.until('both stations to be read and written', () =>
      this.units.every((unit) => unit.current && unit.held.size === CONTROLS && this.link.outputs(unit.address).loaded),
    );
  }

  send(
    { address }: Unit,
    { steady = {}, pulse }: { steady?: Record<number, boolean>; pulse?: number[] },
  ): Promise<Delivery> {
    const bit = (index: number | string): number => this.subject.bitNumber('control', Number(index));
    return this.link.outputs(address).send({
      steady: new Map(Object.entries(steady).map(([index, level]) => [bit(index), level])),
      pulse: pulse && { bits: pulse.map(bit), pulseMs: 100 },
    });
  }

  private numbers(direction: 'indication' | 'control', count: number): number[] {
    return range(0, count).map((index) => this.subject.bitNumber(direction, index));
  }

  private station(address: number): EquipmentStation | undefined {
    const unit = this.units[address - 1];
    if (!unit || unit.silent) return undefined;
    return {
      indications: () =>
        new Map(this.numbers('indication', INDICATIONS).map((bit, index) => [bit, unit.truth[index] === true])),
      control: (levels) => {
        const message: Record<number, boolean> = {};
        for (const [index, bit] of this.numbers('control', CONTROLS).entries()) {
          const level = levels.get(bit);
          if (level === undefined) continue;
          if (level !== (unit.held.get(index) ?? index === RESTS_HIGH)) message[index] = level;
          unit.held.set(index, level);
        }
        if (Object.keys(message).length > 0) unit.messages.push(message);
      },
    };
  }
}
