import { must, unique } from '../collections';
import type { BitLevels } from '../field/link';
import type { Controls } from '../field/sides/controls';
import { Link } from '../field/sides/link';
import type { LinkOptions } from '../field/sides/link';
import type { Event, Levels } from '../railway/events';
import { keyOf } from '../railway/memory';
import { addressingOf } from '../site/bits/addressing';
import type { BitDef, Direction, LinkDef, ObjectDef } from '../site/model';
import { LinkMonitor } from './link-monitor';
import { planLink } from './link-plan';
import type { FieldParts } from './link-plan';
import type { Recorder } from './recorder';

/** Runs the site's links, and turns what they hear into events. */
export class Field {
  readonly links = new Map<string, Link>();
  readonly monitor: LinkMonitor;
  /** Stations whose next recall matters even if it changes no bit. */
  private readonly recallsAwaited = new Set<string>();

  constructor(
    private readonly recorder: Recorder,
    parts: FieldParts,
  ) {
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

  start(): void {
    for (const link of this.links.values()) link.start();
  }

  async stop(): Promise<void> {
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
    const names = new Map(bits.map(({ station, direction, bit, name }) => [`${station} ${direction} ${bit}`, name]));
    const isUp = (station: number): boolean =>
      recorder.railway.memory.stations.get(keyOf(link, station))?.status === 'up';
    const levels = (station: number, direction: Direction, changed: BitLevels): Levels =>
      Object.fromEntries(
        [...changed].flatMap(([bit, level]): [string, 0 | 1][] => {
          const name = names.get(`${station} ${direction} ${bit}`);
          // Spare bits are worth recording when they change, but not as a row of zeros in every first image.
          const worthIt = name ?? (level || (direction === 'indication' && isUp(station)));
          return worthIt ? [[name ?? `#${addressing.describe(bit).replace(/^bit /, '')}`, level ? 1 : 0]] : [];
        }),
      );
    const status = (station: number, change: Pick<Extract<Event, { type: 'station' }>, 'status' | 'reason'>): void => {
      this.recallsAwaited.delete(keyOf(link, station));
      recorder.record({ type: 'station', link, station, ...change });
    };
    return {
      indications: (station, changed, recall) => {
        const awaited = recall && this.recallsAwaited.delete(keyOf(link, station));
        if (changed.size === 0 && !awaited) return;
        recorder.record({ type: 'indications', link, station, recall, bits: levels(station, 'indication', changed) });
      },
      controls: (station, changed, on) =>
        recorder.record({ type: 'controls', link, station, ...on, bits: levels(station, 'control', changed) }),
      stationUp: (station) => status(station, { status: 'up' }),
      stationFailed: (station, reason) => status(station, { status: 'failed', reason }),
      sides: (report) => recorder.record({ type: 'sides', link, report }),
    };
  }
}
