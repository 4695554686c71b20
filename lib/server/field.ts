import { must, unique } from '../collections';
import { GenisysMaster } from '../field/genisys/master';
import type { StationSettings } from '../field/genisys/settings';
import { byteOf } from '../field/link';
import type { BitLevels, FieldLink, LinkListener } from '../field/link';
import type { Outputs } from '../field/outputs';
import { systems } from '../field/systems';
import { characterMs } from '../field/transports/transport';
import type { Address, Transport } from '../field/transports/transport';
import type { Event, Levels } from '../railway/events';
import { functionsOf } from '../railway/kinds';
import { keyOf } from '../railway/memory';
import type { BitDef, Direction, LinkDef, ObjectDef } from '../site/model';
import type { Clock } from '../time/clock';
import type { Recorder } from './recorder';

export type OpenTransport = (address: Address, clock: Clock) => Transport;

/** Runs the site's links, and turns what they hear into events. */
export class Field {
  readonly links = new Map<string, FieldLink>();
  /** Stations whose next recall matters even if it changes no bit. */
  private readonly recallsAwaited = new Set<string>();

  constructor(
    private readonly recorder: Recorder,
    clock: Clock,
    openTransport: OpenTransport,
  ) {
    for (const link of recorder.railway.site.links) {
      const master = new GenisysMaster({
        transport: openTransport(link.address, clock),
        settings: link.genisys,
        stations: link.stations.map(({ address }) => this.stationSettings(link, address)),
        clock,
        listener: this.listenerFor(link),
        characterMs: characterMs(link.address),
      });
      this.links.set(link.id, master);
    }
    recorder.onExamined((examined) => this.askForRecalls(examined));
  }

  start(): void {
    for (const link of this.links.values()) link.start();
  }

  async stop(): Promise<void> {
    await Promise.all([...this.links.values()].map((link) => link.stop()));
  }

  outputs({ link, station }: BitDef): Outputs {
    return must(this.links.get(link), 'link').outputs(station);
  }

  /** Polls every station that reports on these objects, so that all the effects of a control have been heard. */
  async refresh(objects: readonly string[]): Promise<void> {
    const links = unique(objects.flatMap((id) => this.recorder.railway.wiring.stationsOf(id).map(({ link }) => link)));
    await Promise.all(links.map((id) => must(this.links.get(id), 'link').refresh()));
  }

  private askForRecalls(examined: readonly ObjectDef[]): void {
    const { railway } = this.recorder;
    for (const { id } of examined) {
      if (!railway.awaitsOnlyRecall(id)) continue;
      for (const { link, station } of railway.awaitedRecalls(id)) {
        if (this.recallsAwaited.has(keyOf(link, station))) continue;
        this.recallsAwaited.add(keyOf(link, station));
        this.links.get(link)?.recall(station);
      }
    }
  }

  private stationSettings(link: LinkDef, address: number): StationSettings {
    const bits = link.bits.filter(({ station }) => station === address);
    const resting = ({ uses: [use], invert }: BitDef): boolean | undefined => {
      const def = use && this.recorder.railway.network.find(use.object);
      const drive = def && functionsOf(def, 'control')[use.function]?.drive;
      return drive === 'steady' ? undefined : (drive === 'pulsed-off') !== invert;
    };
    return {
      address,
      maxByte: byteOf(systems[link.system].bitsPerStation - 1),
      indicationBytes: new Set(
        bits.filter(({ direction }) => direction === 'indication').map(({ bit }) => byteOf(bit)),
      ),
      controls: new Map(bits.filter(({ direction }) => direction === 'control').map((bit) => [bit.bit, resting(bit)])),
    };
  }

  private listenerFor({ id: link, bits, firstBit }: LinkDef): LinkListener {
    const { recorder } = this;
    const names = new Map(bits.map(({ station, direction, bit, name }) => [`${station} ${direction} ${bit}`, name]));
    const isUp = (station: number): boolean =>
      recorder.railway.memory.stations.get(keyOf(link, station))?.status === 'up';
    const levels = (station: number, direction: Direction, changed: BitLevels): Levels =>
      Object.fromEntries(
        [...changed].flatMap(([bit, level]): [string, 0 | 1][] => {
          const name = names.get(`${station} ${direction} ${bit}`);
          // Spare bits are worth recording when they change, but not as a row of zeros in every first image.
          const worthIt = name ?? (level || (direction === 'indication' && isUp(station)));
          return worthIt ? [[name ?? `#${bit + firstBit}`, level ? 1 : 0]] : [];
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
      controls: (station, changed) =>
        recorder.record({ type: 'controls', link, station, bits: levels(station, 'control', changed) }),
      stationUp: (station) => status(station, { status: 'up' }),
      stationFailed: (station, reason) => status(station, { status: 'failed', reason }),
    };
  }
}
