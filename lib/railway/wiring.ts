import { append, unique } from '../collections';
import type { BitDef, Direction, ObjectDef, Site } from '../site/model';
import { functionsOf } from './kinds';
import { keyOf } from './memory';
import { nameOf } from './picture';

/** A health bit on which an object's indications depend. */
export interface Guard {
  bit: BitDef;
  reason: string;
}

/** Which bits serve which objects, looked up both ways. */
export class Wiring {
  private readonly byFunction = new Map<string, BitDef>();
  private readonly byName = new Map<string, BitDef>();
  private readonly byObject = new Map<string, BitDef[]>();
  private readonly guards = new Map<string, Guard[]>();
  private readonly guarded = new Map<BitDef, string[]>();
  private readonly stations = new Map<string, { link: string; station: number }[]>();
  private readonly onStation = new Map<string, string[]>();

  constructor(site: Site) {
    for (const bit of site.links.flatMap((link) => link.bits)) {
      this.byName.set(keyOf(bit.link, bit.name), bit);
      for (const use of bit.uses) {
        this.byFunction.set(`${use.object} ${bit.direction} ${use.function}`, bit);
        append(this.byObject, use.object, bit);
      }
    }
    for (const def of site.objects) this.addGuards(def);
    for (const def of site.objects) {
      const own = this.bitsOf(def.id).filter(({ direction }) => direction === 'indication');
      // A buffer stop has no bits, and is as good as its interlocking.
      const home = () =>
        site.links.flatMap(({ id, stations }) =>
          stations
            .filter((each) => each.interlocking === def.interlocking)
            .map(({ address }) => ({ link: id, station: address })),
        );
      const sources = [...(own.length > 0 ? own : home()), ...this.guardsOf(def.id).map(({ bit }) => bit)];
      const stations = new Map(sources.map(({ link, station }) => [keyOf(link, station), { link, station }]));
      this.stations.set(def.id, [...stations.values()]);
      for (const key of stations.keys()) append(this.onStation, key, def.id);
    }
  }

  bit(object: string, direction: Direction, name: string): BitDef | undefined {
    return this.byFunction.get(`${object} ${direction} ${name}`);
  }

  named(link: string, name: string): BitDef | undefined {
    return this.byName.get(keyOf(link, name));
  }

  bitsOf(object: string): readonly BitDef[] {
    return this.byObject.get(object) ?? [];
  }

  guardsOf(object: string): readonly Guard[] {
    return this.guards.get(object) ?? [];
  }

  guardedBy(bit: BitDef): readonly string[] {
    return this.guarded.get(bit) ?? [];
  }

  /** The stations that must all be working for the object's state to be known. */
  stationsOf(object: string): readonly { link: string; station: number }[] {
    return this.stations.get(object) ?? [];
  }

  objectsOn(link: string, station: number): readonly string[] {
    return this.onStation.get(keyOf(link, station)) ?? [];
  }

  objectsUsing(link: string, names: readonly string[]): string[] {
    return unique(names.flatMap((name) => this.named(link, name)?.uses.map(({ object }) => object) ?? []));
  }

  private addGuards(def: ObjectDef): void {
    const guard = (name: string, reason: string, objects: readonly string[]): void => {
      const bit = this.bit(def.id, 'indication', name);
      if (!bit) return;
      for (const object of objects) {
        append(this.guards, object, { bit, reason });
        append(this.guarded, bit, object);
      }
    };
    if (def.kind === 'health') guard('ok', `${nameOf(def)} has failed`, def.covers);
    const own = def.kind === 'track' && def.axleCounter ? [def.id, def.axleCounter] : [def.id];
    for (const [name, { lostWhenLow }] of Object.entries(functionsOf(def, 'indication'))) {
      if (lostWhenLow) guard(name, lostWhenLow, own);
    }
  }
}
