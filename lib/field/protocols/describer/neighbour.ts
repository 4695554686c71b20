/** One end of a link between two train describers: what is sent when, and what each message does. */
import type { NeighbourSettings } from '../../../model/describer';
import { every } from '../../../util/time/clock';
import type { Cancel, Clock } from '../../../util/time/clock';
import { BLANK, COUT, STIN } from './messages';
import type { Carrier, Message } from './messages';

const CT_MS = 30_000;

/** A description leaves a berth, or enters one, or both. A `step` is a train's own movement. */
export interface BerthChange {
  out?: string;
  into?: string;
  description: string;
  step: boolean;
}

export interface NeighbourHost {
  read(berth: string): string | null;
  /** Whether a train of this description has gone on from a berth, and is still in one of ours. */
  holdsBeyond(berth: string, description: string): boolean;
  move(change: BerthChange): void;
  /** The neighbour has said what a berth holds, perhaps for the `first` time since the link returned. */
  report(berth: string, description: string | null, first: boolean): void;
  /** Takes one description out of a berth or its queue. Returns whether it was there. */
  cancel(berth: string, description: string): boolean;
  status(status: 'up' | 'failed', reason?: string): void;
}

export class Neighbour {
  readonly counts = { received: 0, skipped: 0 };
  private readonly internal: Map<string, string>;
  private state: 'down' | 'returned' | 'initialised' = 'down';
  /** The berths of which nothing has been heard since the link returned. */
  private readonly unheard = new Set<string>();
  /** What last left each berth that we take. The neighbour may not have heard of that if it was near a failure. */
  private readonly taken = new Map<string, { description: string; ms: number }>();
  /** When the neighbour was last told what a berth holds, other than by a step. */
  private readonly toldMs = new Map<string, number>();
  private failedMs = -Infinity;
  private cancelClock: Cancel | undefined;

  constructor(
    private readonly settings: NeighbourSettings,
    private readonly carrier: Carrier,
    private readonly host: NeighbourHost,
    private readonly clock: Clock,
  ) {
    this.internal = new Map(Object.entries(settings.external).map(([berth, name]) => [name, berth]));
  }

  start(): void {
    const { settings, host } = this;
    this.carrier.open({
      up: () => {
        this.state = 'returned';
        for (const berth of [...settings.receive, ...settings.take]) this.unheard.add(berth);
        this.tellTime();
        if (!settings.transmitOnly) return;
        this.tellAll();
        host.status('up');
      },
      down: (reason) => {
        if (this.state === 'initialised' && this.unheard.size === 0) this.failedMs = this.clock.monotonicMs();
        this.state = 'down';
        host.status('failed', reason);
      },
      message: (message) => this.receive(message),
      rejected: () => this.counts.skipped++,
    });
    this.cancelClock = every(this.clock, CT_MS, () => this.tellTime());
  }

  stop(): Promise<void> {
    this.cancelClock?.();
    return this.carrier.close();
  }

  /** Tells the neighbour of a change in our berths, if it is any business of theirs. */
  changed({ out, into, description, step }: BerthChange): void {
    const { transmit, give, take } = this.settings;
    const named = (berth: string | undefined, among: string[]): string | undefined =>
      berth !== undefined && among.includes(berth) ? this.nameOf(berth) : undefined;
    const from = named(out, [...transmit, ...give, ...take]);
    // A queue that moves up into a handover berth is no news to the neighbour that filled it.
    const to = named(into, [...transmit, ...give, ...(step ? [] : take)]);
    if (out !== undefined && take.includes(out)) this.taken.set(out, { description, ms: this.clock.monotonicMs() });
    if (!step && into !== undefined) this.taken.delete(into);
    if (!step && into !== undefined) this.toldMs.set(into, this.clock.monotonicMs());
    if (step && (from ?? to) !== undefined)
      this.carrier.send({ type: 'CA', from: from ?? STIN, to: to ?? COUT, description });
    else if (to !== undefined) this.carrier.send({ type: 'CC', to, description });
    else if (from !== undefined) this.carrier.send({ type: 'CB', from, description });
  }

  private nameOf(berth: string): string {
    return this.settings.external[berth] ?? berth;
  }

  private berthOf(name: string, ...among: string[][]): string | undefined {
    const berth = this.internal.get(name);
    return berth !== undefined && among.some((list) => list.includes(berth)) ? berth : undefined;
  }

  private tellTime(): void {
    this.carrier.send({ type: 'CT', time: new Date(this.clock.wallMs()).toISOString().slice(11, 16).replace(':', '') });
  }

  private tell(berth: string): void {
    this.toldMs.set(berth, this.clock.monotonicMs());
    const [name, description] = [this.nameOf(berth), this.host.read(berth)];
    this.carrier.send(
      description === null ? { type: 'CB', from: name, description: BLANK } : { type: 'CC', to: name, description },
    );
  }

  private tellAll(): void {
    for (const berth of [...this.settings.transmit, ...this.settings.give]) this.tell(berth);
  }

  private receive(message: Message): void {
    const { settings, carrier } = this;
    if (message.type === 'CQ') return;
    this.counts.received++;
    if (this.state === 'returned' && !settings.transmitOnly) {
      this.state = 'initialised';
      this.host.status('up');
      carrier.send({ type: settings.request });
      if (settings.initialise === 'CI') this.tellAll();
    }
    if (!this.obey(message)) this.counts.skipped++;
  }

  /** Returns whether the message was about anything that we know. */
  private obey(message: Message): boolean {
    const { settings, carrier, host } = this;
    const { transmit, receive, give, take } = settings;
    switch (message.type) {
      case 'CI':
      case 'CIINTL':
        carrier.send({ type: 'ACK' });
        if (settings.initialise === 'CI') this.tellAll();
        else for (const berth of [...receive, ...take]) carrier.send({ type: 'CY', berth: this.nameOf(berth) });
        return true;
      case 'CY': {
        const berth = this.berthOf(message.berth, transmit, give);
        if (berth !== undefined) this.toldMs.set(berth, this.clock.monotonicMs());
        if (berth !== undefined)
          carrier.send({ type: 'CF', berth: message.berth, description: host.read(berth) ?? BLANK });
        return berth !== undefined;
      }
      case 'CF':
        return this.reported(message.berth, message.description);
      case 'CC':
        return this.reported(message.to, message.description);
      case 'CB': {
        // One train of a queue may be cancelled, of which the giver knows only the last.
        const [berth, { description }] = [this.berthOf(message.from, give, take), message];
        if (berth === undefined || description === BLANK || this.unheard.has(berth))
          return this.reported(message.from, BLANK);
        const found = host.cancel(berth, description);
        if (give.includes(berth)) this.tell(berth);
        return found || give.includes(berth) || this.reported(message.from, BLANK);
      }
      case 'CA': {
        const { description } = message;
        const [from, into] = [this.berthOf(message.from, receive, give, take), this.berthOf(message.to, receive, take)];
        // The next train may already be in a handover berth when the last one is reported out of it.
        const out =
          from !== undefined && (receive.includes(from) || host.read(from) === description) ? from : undefined;
        for (const berth of [out, into]) this.unheard.delete(berth ?? '');
        if ((out ?? into) !== undefined) host.move({ out, into, description, step: true });
        // What we last said of that berth may have crossed this, and put the train back at the other end.
        const crossed = this.clock.monotonicMs() - (this.toldMs.get(from ?? '') ?? -Infinity) < settings.silenceMs;
        if (from !== undefined && give.includes(from) && crossed) this.tell(from);
        return (from ?? into) !== undefined;
      }
      default:
        return true;
    }
  }

  private reported(name: string, description: string): boolean {
    const { receive, give, take, silenceMs } = this.settings;
    const berth = this.berthOf(name, receive, give, take);
    if (berth === undefined) return false;
    const first = this.unheard.delete(berth);
    const last = this.taken.get(berth);
    const gone =
      (last?.description === description && last.ms >= this.failedMs - 2 * silenceMs) ||
      this.host.holdsBeyond(berth, description);
    if (first && take.includes(berth) && gone) {
      // It left while the link was down, and the neighbour has yet to hear of that.
      this.carrier.send({ type: 'CA', from: name, to: COUT, description });
      this.host.report(berth, null, false);
      return true;
    }
    this.host.report(berth, description === BLANK ? null : description, first);
    // Both signallers can change a handover berth at once. The giver has the last word, so that the two ends agree.
    if (give.includes(berth)) this.tell(berth);
    return true;
  }
}
