import type { GenisysSettings } from '../../../model/link-settings';
import type { Cancel, Clock } from '../../../util/time/clock';
import type { FieldLink, LinkCounts, LinkListener } from '../../link';
import type { Outputs } from '../../outputs';
import { cutOffFor, nextPulseEnd, OVERDUE_MS, PROBE_DEFER_MS, PROBE_REST_MS, restPulses } from '../../poll-order';
import type { Transport } from '../../transports/transport';
import { Header } from './frame';
import { Line } from './line';
import type { Exchange } from './line';
import type { StationSettings } from './settings';
import { Station } from './station';

export interface MasterOptions {
  transport: Transport;
  settings: GenisysSettings;
  stations: readonly StationSettings[];
  clock: Clock;
  listener: LinkListener;
  /** The time of one character on a serial line. */
  characterMs?: number;
}

/** A GENISYS master: it decides which station gets the line next. */
export class GenisysMaster implements FieldLink {
  private readonly stations: Station[];
  private readonly line: Line;
  private open = false;
  private answering = false;
  private probeAtMs = 0;
  private controlsWentLast = false;
  /** The stations to which a control has been written, with nothing heard since. */
  private readonly controlsInDoubt = new Set<number>();
  private missedSinceReset = new Set<Station>();
  private cancelIdle: Cancel | undefined;

  constructor(private readonly options: MasterOptions) {
    const { transport, settings, clock, characterMs = 0 } = options;
    const listener: LinkListener = {
      ...options.listener,
      stationFailed: (station, reason) => {
        // Its command is about to be reported as failed, so a control stuck in the connection must never arrive.
        if (this.controlsInDoubt.has(station)) {
          this.controlsInDoubt.clear();
          transport.reset();
        }
        options.listener.stationFailed(station, reason);
      },
    };
    this.stations = options.stations.map(
      (each) => new Station(each, settings, clock, listener, () => this.pump(), characterMs),
    );
    this.line = new Line(transport, settings, clock, characterMs, (address) => {
      for (const station of this.stations) station.distrust();
      this.stations.find((each) => each.address === address)?.strayed();
    });
  }

  get counts(): Readonly<LinkCounts> {
    return this.line.counts;
  }

  start(): void {
    for (const station of this.stations) station.watch();
    this.options.transport.open({
      opened: () => {
        this.open = true;
        this.controlsInDoubt.clear();
        this.missedSinceReset.clear();
        this.pump();
      },
      data: (bytes) => this.line.receive(bytes),
      closed: (reason) => {
        this.halt();
        for (const station of this.stations) station.fail(reason);
      },
    });
  }

  async stop(): Promise<void> {
    const { clock, transport } = this.options;
    await restPulses(this.stations, clock);
    this.halt();
    for (const station of this.stations) station.stop();
    await transport.close();
  }

  outputs(address: number): Outputs {
    return this.station(address).outputs;
  }

  recall(address: number): void {
    const station = this.station(address);
    station.distrust();
    void station.polled();
    this.pump();
  }

  async refresh(): Promise<void> {
    const polls = this.stations.map((station) => station.polled());
    this.pump();
    await Promise.all(polls);
  }

  private get pulsing(): boolean {
    return this.stations.some((station) => station.outputs.pulsing);
  }

  private station(address: number): Station {
    const station = this.stations.find((each) => each.address === address);
    if (!station) throw new Error(`Station ${address} is not on this link`);
    return station;
  }

  private halt(): void {
    this.open = false;
    this.cancelIdle?.();
    this.line.abandon();
  }

  private pump(): void {
    if (!this.open || this.answering || this.line.busy) return;
    this.cancelIdle?.();
    const nowMs = this.options.clock.monotonicMs();
    const ending = this.stations.filter((station) => station.outputs.pulseEnding);
    const pulseEnd = nextPulseEnd(this.stations);
    const { checkback, responseMs } = this.options.settings;
    // A poll and then the checkback could each take all of `responseMs`, so polls stop short of the end of a reset.
    const pollsByMs = checkback && nowMs + 2 * responseMs > pulseEnd.exactByMs ? -Infinity : pulseEnd.dueMs;
    for (const station of this.stations) {
      const followUp = station.followUp;
      station.followUp = undefined;
      if (!followUp) continue;
      const hasTime = ending.length === 0 && nowMs + station.pollMs <= pollsByMs;
      if (hasTime || followUp.request.header === Header.execute) return this.ask(station, followUp);
      station.dueMs = Math.min(station.dueMs, nowMs);
    }
    const [first] = [...this.stations].sort((a, b) => this.turnMs(a) - this.turnMs(b) || a.dueMs - b.dueMs);
    if (!first) return;
    const overdue = first.status === 'up' && first.failures === 0 && nowMs - first.dueMs > OVERDUE_MS;
    const pollFits = nowMs + first.pollMs <= (overdue ? pulseEnd.latestMs : pollsByMs);
    for (const station of overdue && pollFits && this.controlsWentLast ? ending : [...ending, ...this.stations]) {
      if (!ending.includes(station) && !station.outputs.hasTimeBefore(pulseEnd)) continue;
      const controls = station.controls();
      if (!controls) continue;
      this.controlsWentLast = true;
      return this.ask(station, controls);
    }
    this.controlsWentLast = false;
    const waitMs = this.turnMs(first) - nowMs;
    // A poll that does not fit waits for the pulse, whose end wakes the master.
    if (waitMs > 0) this.cancelIdle = this.options.clock.after(waitMs, () => this.pump());
    else if (pollFits) this.ask(first, first.poll());
  }

  private turnMs(station: Station): number {
    const dueMs = Math.max(station.dueMs, station.quietUntilMs);
    const neverMissed = station.status === 'starting' && station.failures === 0;
    if (station.status === 'up' || neverMissed || !this.stations.some((each) => each.status === 'up')) {
      return dueMs;
    }
    return Math.max(dueMs, this.probeAtMs + (this.pulsing ? PROBE_DEFER_MS : 0));
  }

  private ask(station: Station, exchange: Exchange): void {
    // Listeners may ask for more while an answer is being taken in; that waits until the station's state is whole.
    const finish = (step: () => void): void => {
      this.answering = true;
      try {
        step();
      } finally {
        this.answering = false;
      }
      this.pump();
    };
    const { header } = exchange.request;
    if (header === Header.controls || header === Header.execute) this.controlsInDoubt.add(station.address);
    this.line.ask(
      {
        ...exchange,
        answered: (answer, timing) => {
          this.controlsInDoubt.clear();
          finish(() => exchange.answered(answer, timing));
        },
        missed: (reason, sentMs) =>
          finish(() => {
            exchange.missed(reason, sentMs);
            if (station.status !== 'up') this.probeMissed(station);
          }),
      },
      cutOffFor(this.stations, this.options.clock.monotonicMs(), station.pollMs),
    );
  }

  /** When the whole link is silent, the connection may be half open or hold old answers: start a new one. */
  private probeMissed(station: Station): void {
    this.probeAtMs = this.options.clock.monotonicMs() + PROBE_REST_MS;
    this.missedSinceReset.add(station);
    if (this.stations.every((each) => each.status === 'failed' && this.missedSinceReset.has(each))) {
      this.missedSinceReset.clear();
      this.options.transport.reset();
    }
  }
}
