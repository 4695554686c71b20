import type { BitLevels } from '../../../field/link';
import type { Controls } from '../../../field/sides/controls';
import { Link } from '../../../field/sides/link';
import type { LinkOptions } from '../../../field/sides/link';
import type { BitDef, LinkDef } from '../../../model/links';
import type { Direction, ObjectDef } from '../../../model/objects';
import type { Event, Levels } from '../../../railway/journal/events';
import { keyOf } from '../../../railway/journal/memory';
import { addressingOf } from '../../../site/bits/addressing';
import { groupBy, must, unique } from '../../../util/collections';
import type { Cancel, Clock } from '../../../util/time/clock';
import type { Recorder } from '../recorder';
import { LinkMonitor } from './link-monitor';
import { planLink } from './link-plan';
import type { FieldParts } from './link-plan';

const STARTED_TOGETHER = 6;

/** Runs the site's links, and turns what they hear into events. */
export class Field {
  readonly links = new Map<string, Link>();
  readonly monitor: LinkMonitor;
  /** Stations whose next recall matters even if it changes no bit. */
  private readonly recallsAwaited = new Set<string>();
  private readonly clock: Clock;
  private cancelStart: Cancel | undefined;

  constructor(
    private readonly recorder: Recorder,
    parts: FieldParts,
  ) {
    this.clock = parts.clock;
    this.monitor = new LinkMonitor(parts.clock);
    for (const link of recorder.railway.site.links) {
      const tapped = { ...parts, openTransport: this.monitor.tapping(link, parts.openTransport) };
      this.links.set(
        link.id,
        new Link({ ...planLink(link, recorder.railway, tapped), listener: this.listenerFor(link) }),
      );
    }
    recorder.onExamined((examined) => this.askForRecalls(examined));
  }

  /** Many first images at once would hold the event loop for longer than the links wait for an answer, and fail sound ones. */
  start(): void {
    const waiting = [...this.links.values()];
    const next = (count: number): void => {
      for (const link of waiting.splice(0, count)) link.start();
      if (waiting.length > 0) this.cancelStart = this.clock.after(0, () => next(1));
    };
    next(STARTED_TOGETHER);
  }

  async stop(): Promise<void> {
    this.cancelStart?.();
    await Promise.all([...this.links.values()].map((link) => link.stop()));
  }

  sample(): void {
    this.monitor.sample((link, side) => this.link(link).countsOf(side));
  }

  link(id: string): Link {
    return must(this.links.get(id), `link ${id}`);
  }

  controls({ link, station }: BitDef): Controls {
    return this.link(link).controls(station);
  }

  /** Polls every station that reports on these objects, so that all the effects of a control have been heard. */
  async refresh(objects: readonly string[]): Promise<void> {
    const links = unique(objects.flatMap((id) => this.recorder.railway.wiring.stationsOf(id).map(({ link }) => link)));
    await Promise.all(links.map((id) => this.link(id).refresh()));
  }

  /** Resolves once every working station has given its whole image again. */
  async recallAll(): Promise<void> {
    const recalled = this.recorder.railway.site.links.map(({ id, stations }) => {
      for (const { address } of stations) this.link(id).recall(address);
      return this.link(id).refresh();
    });
    await Promise.all(recalled);
  }

  private askForRecalls(examined: readonly ObjectDef[]): void {
    const { railway } = this.recorder;
    for (const { id } of examined) {
      if (!railway.awaitsOnlyRecall(id)) continue;
      for (const { link, station } of railway.awaitedRecalls(id)) {
        if (this.recallsAwaited.has(keyOf(link, station))) continue;
        this.recallsAwaited.add(keyOf(link, station));
        this.link(link).recall(station);
      }
    }
  }

  private listenerFor(def: LinkDef): LinkOptions['listener'] {
    const { recorder } = this;
    const { id: link, bits } = def;
    const addressing = addressingOf(def);
    const names = new Map(
      [...groupBy(bits, ({ station, direction }) => keyOf(direction, station))].map(([key, own]) => [
        key,
        new Map(own.map(({ bit, name }) => [bit, name])),
      ]),
    );
    const isUp = (station: number): boolean =>
      recorder.railway.memory.stations.get(keyOf(link, station))?.status === 'up';
    const levels = (station: number, direction: Direction, changed: BitLevels): Levels => {
      const [own, named] = [names.get(keyOf(direction, station)), Object.create(null) as Levels];
      changed.forEach((level, bit) => {
        const name = own?.get(bit);
        // Spare bits are worth recording when they change, but not as a row of zeros in every first image.
        if (name ?? (level || (direction === 'indication' && isUp(station))))
          named[name ?? `#${addressing.describe(bit).replace(/^bit /, '')}`] = level ? 1 : 0;
      });
      return named;
    };
    const status = (station: number, change: Pick<Extract<Event, { type: 'station' }>, 'status' | 'reason'>): void => {
      this.recallsAwaited.delete(keyOf(link, station));
      recorder.record({ type: 'station', link, station, ...change });
    };
    return {
      indications: (station, changed, recall) => {
        const awaited = recall && this.recallsAwaited.delete(keyOf(link, station));
        if (changed.size === 0 && !awaited) return;
        // A first image is followed at once by the station's coming up.
        recorder.record(
          { type: 'indications', link, station, recall, bits: levels(station, 'indication', changed) },
          !isUp(station),
        );
      },
      controls: (station, changed, on) =>
        recorder.record({ type: 'controls', link, station, ...on, bits: levels(station, 'control', changed) }),
      stationUp: (station) => status(station, { status: 'up' }),
      stationFailed: (station, reason) => status(station, { status: 'failed', reason }),
      sides: (report) => recorder.record({ type: 'sides', link, report }),
    };
  }
}
