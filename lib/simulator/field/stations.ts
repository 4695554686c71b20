import type { BitLevels } from '../../field/link';
import type { SideId } from '../../field/sides/side';
import type { Fault } from '../../model/faults';
import type { BitDef, LinkDef } from '../../model/links';
import { must } from '../../util/collections';
import type { Equipment } from '../kinds/kind';
import { LinkImage } from './link-image';
import type { SideFacts } from './link-image';
import { SimulatedStation } from './station';
import type { StationSide } from './station';

export interface StationsWorld extends Equipment {
  realMs: () => number;
  onSide: (fault: Fault, link: string, side: SideId) => boolean;
  heard: (link: LinkDef) => void;
  control: (changes: { bit: BitDef; high: boolean }[]) => void;
}

/** Every station of every link, which is all that a server ever sees of the simulation. */
export class Stations {
  private readonly stations = new Map<string, SimulatedStation>();
  /** What each side of each link indicates, until something changes. */
  private readonly images = new Map<LinkImage, Map<number, BitLevels>>();

  constructor(
    links: readonly LinkDef[],
    private readonly world: StationsWorld,
  ) {
    for (const link of links) this.add(link);
  }

  at(link: string, address: number, side: SideId): StationSide | undefined {
    return this.stations.get(`${link}/${address}`)?.sides[side];
  }

  changed(): void {
    this.images.clear();
  }

  private add(link: LinkDef): void {
    const { world } = this;
    const masterBit = link.bits.find(({ uses }) => uses[0]?.function === 'goMaster');
    const facts: SideFacts = {
      unwell: (side) => world.onSide('unwell', link.id, side),
      master: (side) =>
        masterBit
          ? this.at(link.id, masterBit.station, side)?.latched.get(masterBit.bit) === !masterBit.invert
          : side === 'A',
    };
    const sides: Partial<Record<SideId, LinkImage>> = {};
    for (const { address } of link.stations) {
      const controls = link.bits.filter(({ station, direction }) => station === address && direction === 'control');
      const station = new SimulatedStation(link, {
        nowMs: world.realMs,
        heard: () => world.heard(link),
        frozen: (side) => world.onSide('frozen', link.id, side),
        deaf: (side) => world.onSide('deaf', link.id, side),
        indications: (side) => {
          const image = (sides[side] ??= new LinkImage(link, side, world, facts));
          const stations = this.images.get(image) ?? image.read(world.realMs());
          this.images.set(image, stations);
          return must(stations.get(address), 'station');
        },
        control: (changed) =>
          world.control(
            controls.flatMap((bit) => (changed.has(bit.bit) ? { bit, high: changed.get(bit.bit) === true } : [])),
          ),
      });
      this.stations.set(`${link.id}/${address}`, station);
    }
  }
}
