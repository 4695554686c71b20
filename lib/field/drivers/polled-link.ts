import type { PollSettings } from '../../model/link-settings';
import { must } from '../../util/collections';
import { messageOf } from '../../util/errors';
import type { Cancel } from '../../util/time/clock';
import type { FieldLink, LinkCounts, LinkListener } from '../link';
import { Outputs } from '../outputs';
import type { Batch } from '../outputs';
import { unpackWord } from '../packing';
import type { Packing } from '../packing';
import { cutOffFor, nextPulseEnd, OVERDUE_MS, PROBE_DEFER_MS, PROBE_REST_MS, restPulses } from '../poll-order';
import { Turnaround } from '../turnaround';
import type { Estimate } from '../turnaround';
import { ConnectionHealth } from './connection';
import { isRefusal } from './driver';
import type { DriverStation } from './driver';
import { PolledStation } from './polled-station';
import { GuardedSession, Withdrawn } from './session';
import type { SessionOptions } from './session';

/** The pause after a failed exchange, in which what is left of its answer is thrown away. */
const QUIET_MS = 50;

export interface PolledStationSettings extends DriverStation {
  /** Each control bit's resting level; undefined for a steady control that has yet to be restored or adopted. */
  resting: ReadonlyMap<number, boolean | undefined>;
  /** Read last, so that a failure part-way through a scan is seen in that scan. */
  healthBits: ReadonlySet<number>;
}

export interface PolledOptions extends Omit<SessionOptions, 'responseMs' | 'gapMs'> {
  stations: readonly PolledStationSettings[];
  /** With a `phase`, it keeps in step with other links. */
  settings: PollSettings & { phase?: number };
  packing: Packing;
  listener: LinkListener;
}

/** A master for any driver: it decides what is read or written next, and when a station has failed. */
export class PolledLink implements FieldLink {
  private readonly session: GuardedSession;
  private readonly stations: PolledStation[];
  private readonly connection: ConnectionHealth;
  private open = false;
  private state: 'idle' | 'busy' | 'quiet' = 'idle';
  private asked: PolledStation | undefined;
  private wroteLast = false;
  private probeAtMs = 0;
  private cancelTimer: Cancel | undefined;

  constructor(private readonly options: PolledOptions) {
    const { settings, clock, packing } = options;
    this.connection = new ConnectionHealth(clock);
    const listener: LinkListener = {
      ...options.listener,
      stationFailed: (address, reason) => {
        // Its command is about to be reported as failed, so no more of that may be sent, nor arrive.
        const open = this.state === 'busy' && this.asked?.address === address;
        const inDoubt = this.connection.writesInDoubt.has(address);
        if (this.open && (open || inDoubt) && !this.outputs(address).connected)
          this.quieten(this.connection.failed() || inDoubt);
        options.listener.stationFailed(address, reason);
      },
    };
    const stations = options.stations.map(({ address, indications, controls }) => ({ address, indications, controls }));
    this.session = new GuardedSession({ ...options, stations, responseMs: settings.responseMs, gapMs: settings.gapMs });
    this.stations = options.stations.map(({ address, resting, healthBits }, index) => {
      const hasHealth = (part: number[]): number => Number(part.some((bit) => healthBits.has(bit)));
      const parts = this.session.partsOf(must(stations[index], 'station')).sort((a, b) => hasHealth(a) - hasHealth(b));
      const turnaround = new Turnaround(options.characterMs);
      const speed = (estimate?: Estimate) => ({ exchangeMs: turnaround.controlMs(estimate), leadMs: 0 });
      const outputs = new Outputs(resting, packing, clock, () => this.pump(), settings.staleMs, speed);
      return new PolledStation(address, parts, outputs, turnaround, settings, clock, listener);
    });
  }

  get counts(): Readonly<LinkCounts> {
    return this.session.counts;
  }

  start(): void {
    for (const station of this.stations) station.watch();
    this.options.transport.open({
      opened: () => {
        this.open = true;
        this.connection.opened();
        this.pump();
      },
      data: (bytes) => this.session.receive(bytes),
      closed: (reason) => {
        const ourOwnReset = this.open && this.state === 'quiet';
        this.open = false;
        if (ourOwnReset) return;
        this.halt();
        for (const station of this.stations) station.fail(reason);
      },
    });
  }

  async stop(): Promise<void> {
    await restPulses(this.stations, this.options.clock);
    this.open = false;
    this.halt();
    for (const station of this.stations) station.stop();
    await this.options.transport.close();
  }

  outputs(address: number): Outputs {
    return this.station(address).outputs;
  }

  recall(address: number): void {
    void this.station(address).scanned(true);
    this.pump();
  }

  async refresh(): Promise<void> {
    const scans = this.stations.map((station) => station.scanned(false));
    this.pump();
    await Promise.all(scans);
  }

  private station(address: number): PolledStation {
    return must(
      this.stations.find((each) => each.address === address),
      `station ${address}`,
    );
  }

  private halt(): void {
    this.cancelTimer?.();
    this.session.abandon();
    this.state = 'idle';
  }

  private pump(): void {
    if (!this.open || this.state !== 'idle') return;
    this.cancelTimer?.();
    const nowMs = this.options.clock.monotonicMs();
    let first = this.stations[0];
    for (const each of this.stations)
      if (first && (this.turnMs(each) - this.turnMs(first) || each.dueMs - first.dueMs) < 0) first = each;
    if (!first) return;
    const overdue = first.status === 'up' && first.failures === 0 && nowMs - first.dueMs > OVERDUE_MS;
    const ending = this.stations.filter(({ outputs }) => outputs.pulseEnding);
    const pulseEnd = nextPulseEnd(this.stations);
    const readFits = nowMs + first.readMs <= (overdue ? pulseEnd.latestMs : pulseEnd.dueMs);
    for (const station of overdue && readFits && this.wroteLast ? ending : [...ending, ...this.stations]) {
      if (!ending.includes(station) && !station.outputs.hasTimeBefore(pulseEnd)) continue;
      const batch = station.outputs.connected ? station.outputs.next() : undefined;
      if (batch?.pairs.length) return this.write(station, batch);
    }
    const waitMs = this.turnMs(first) - nowMs;
    // A read that does not fit waits for the pulse, whose end wakes the link.
    if (waitMs > 0) this.cancelTimer = this.options.clock.after(waitMs, () => this.pump());
    else if (readFits) this.read(first);
  }

  private turnMs({ status, failures, dueMs }: PolledStation): number {
    const untried = status === 'starting' && failures === 0;
    if (status === 'up' || untried || !this.stations.some((each) => each.status === 'up')) return dueMs;
    const pulsing = this.stations.some(({ outputs }) => outputs.pulsing);
    return Math.max(dueMs, this.probeAtMs + (pulsing ? PROBE_DEFER_MS : 0));
  }

  private read(station: PolledStation): void {
    const cutOffMs = this.cutOff(station.readMs);
    const part = station.nextPart();
    this.state = 'busy';
    this.asked = station;
    this.wroteLast = false;
    this.session.run(
      (session) => session.read(station.address, part.bits),
      (levels) => {
        this.connection.answered();
        const fault = part.take(levels);
        if (fault === undefined) this.next();
        else this.failed(station, new Error(fault));
      },
      (error) => this.failed(station, error),
      { cutOffMs, timed: part.timed },
    );
  }

  private write(station: PolledStation, batch: Batch): void {
    const levels = new Map(batch.pairs.flatMap(([word, value]) => unpackWord(this.options.packing, word, value)));
    this.state = 'busy';
    this.asked = station;
    this.wroteLast = true;
    station.outputs.written(batch);
    this.connection.writesInDoubt.add(station.address);
    this.session.run(
      (session) => session.write(station.address, levels),
      () => {
        this.connection.answered();
        if (station.outputs.connected) station.written(station.outputs.delivered(batch));
        this.next();
      },
      (error) => {
        if (!isRefusal(error) && !(error instanceof Withdrawn)) return this.failed(station, error);
        if (isRefusal(error)) this.connection.answered();
        if (isRefusal(error) && station.status === 'up') station.refused(messageOf(error));
        this.session.abandon();
        this.next();
      },
      { wanted: () => station.outputs.current(batch), cutOffMs: this.cutOff(station.turnaround.longestMs()) },
    );
  }

  private cutOff(expectedMs: number): () => number {
    return () => cutOffFor(this.stations, this.options.clock.monotonicMs(), expectedMs);
  }

  private next(): void {
    this.state = 'idle';
    this.pump();
  }

  private quieten(reconnect: boolean): void {
    this.state = 'quiet';
    this.session.abandon();
    this.cancelTimer?.();
    this.cancelTimer = this.options.clock.after(QUIET_MS, () => this.next());
    if (!reconnect) return;
    this.connection.writesInDoubt.clear();
    this.options.transport.reset(0);
  }

  private failed(station: PolledStation, error: unknown): void {
    const { clock } = this.options;
    if (isRefusal(error)) this.connection.answered();
    this.quieten(!isRefusal(error) && this.connection.failed());
    station.missed(messageOf(error));
    if (station.status !== 'up') this.probeAtMs = clock.monotonicMs() + PROBE_REST_MS;
  }
}
