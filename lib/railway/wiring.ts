import type { BitDef } from '../model/links';
import type { ObjectDef } from '../model/objects';
import type { Site } from '../model/site';
import { append, must } from '../util/collections';
import { functionsOf } from './catalogue';
import { keyOf } from './journal/memory';
import { nameOf } from './picture';

/** An indication is high when all the bits of any one term are as given. `key` is the bit's in the memory. */
export type BitLogic = readonly (readonly { bit: BitDef; high: boolean; key: string }[])[];

/** An indication of health on which an object's own indications depend. */
export interface Guard {
  object: string;
  function: string;
  /** The level at which the object loses integrity. */
  failsAt: boolean;
  bits: readonly BitDef[];
  reason: string;
}

export interface Station {
  link: string;
  station: number;
  /** In the memory. */
  key: string;
}

/** All that is known of one object is together, since on a large site each look-up is a wait for memory. */
interface Wired {
  bits: readonly BitDef[];
  logic: Record<string, BitLogic>;
  guards: readonly Guard[];
  stations: readonly Station[];
}

const UNWIRED: Wired = { bits: [], logic: {}, guards: [], stations: [] };

/** Which bits serve which objects, looked up both ways. */
export class Wiring {
  private readonly objects = new Map<string, Wired>();
  private readonly controls = new Map<string, BitDef[]>();
  private readonly byName = new Map<string, Map<string, BitDef>>();
  private readonly guarded = new Map<BitDef, string[]>();
  private readonly onStation = new Map<string, string[]>();

  constructor(site: Site) {
    for (const { id } of site.objects) this.objects.set(id, { ...UNWIRED, logic: {} });
    for (const { id, bits, sources } of site.links) {
      this.byName.set(id, new Map(bits.map((bit) => [bit.name, bit])));
      for (const bit of bits) {
        for (const use of bit.uses) {
          const wired = must(this.objects.get(use.object), use.object);
          // Unlike `push`, this leaves no room to spare in each of many small lists.
          if (!wired.bits.includes(bit)) wired.bits = wired.bits.concat(bit);
          if (bit.direction === 'control') append(this.controls, keyOf(use.object, use.function), bit);
        }
      }
      for (const source of sources) {
        must(this.objects.get(source.object), source.object).logic[source.function] = source.logic.map((term) =>
          term.map(({ name, high }) => ({ bit: must(this.named(id, name), name), high, key: keyOf(id, name) })),
        );
      }
    }
    for (const def of site.objects) this.addGuards(def);
    for (const def of site.objects) this.inheritGuards(def);
    const shared = new Map<string, Station[]>();
    for (const def of site.objects) this.addStations(def, site, shared);
  }

  /** By the name of each of the object's indications. */
  logicsOf(object: string): Readonly<Record<string, BitLogic | undefined>> {
    return this.of(object).logic;
  }

  logicOf(object: string, name: string): BitLogic | undefined {
    return this.of(object).logic[name];
  }

  /** A control's bit and its copies. */
  controlBits(object: string, name: string): readonly BitDef[] {
    return this.controls.get(keyOf(object, name)) ?? [];
  }

  named(link: string, name: string): BitDef | undefined {
    return this.byName.get(link)?.get(name);
  }

  bitsOf(object: string): readonly BitDef[] {
    return this.of(object).bits;
  }

  /** The bits from which its state is made. */
  indicationsOf(object: string): BitDef[] {
    return this.bitsOf(object).filter(({ direction, copyOf }) => direction === 'indication' && copyOf === undefined);
  }

  guardsOf(object: string): readonly Guard[] {
    return this.of(object).guards;
  }

  guardedBy(bit: BitDef): readonly string[] {
    return this.guarded.get(bit) ?? [];
  }

  /** The stations that must all be working for the object's state to be known. */
  stationsOf(object: string): readonly Station[] {
    return this.of(object).stations;
  }

  objectsOn(link: string, station: number): readonly string[] {
    return this.onStation.get(keyOf(link, station)) ?? [];
  }

  objectsUsing(link: string, names: readonly string[]): string[] {
    const objects = new Set<string>();
    for (const name of names) for (const { object } of this.named(link, name)?.uses ?? []) objects.add(object);
    return [...objects];
  }

  private of(object: string): Wired {
    return this.objects.get(object) ?? UNWIRED;
  }

  private guard(object: string, guard: Guard): void {
    const wired = this.objects.get(object);
    if (!wired || wired.guards.includes(guard)) return;
    wired.guards = wired.guards.concat(guard);
    for (const bit of guard.bits) append(this.guarded, bit, object);
  }

  private addGuards(def: ObjectDef): void {
    for (const [name, { lostWhenLow, covering, says }] of Object.entries(functionsOf(def, 'indication'))) {
      const bits = this.logicOf(def.id, name)?.flatMap((term) => term.map(({ bit }) => bit));
      if (!bits) continue;
      const own = { object: def.id, function: name, bits };
      if (lostWhenLow) {
        const guard = { ...own, failsAt: false, reason: lostWhenLow };
        for (const id of def.kind === 'track' && def.axleCounter ? [def.id, def.axleCounter] : [def.id])
          this.guard(id, guard);
      }
      if (covering === undefined || !('covers' in def)) continue;
      const reason =
        def.kind === 'health' ? `${nameOf(def)} has failed` : `${nameOf(def)} reports "${says?.[covering ? 0 : 1]}"`;
      const guard = { ...own, failsAt: covering, reason };
      for (const id of def.covers) this.guard(id, guard);
    }
  }

  /** A state that is worked out from another object's bit is no better than that object. */
  private inheritGuards({ id }: ObjectDef): void {
    for (const {
      uses: [owner],
    } of this.indicationsOf(id)) {
      if (!owner || owner.object === id || owner.reading === 'part') continue;
      for (const guard of [...this.guardsOf(owner.object)]) if (guard.object !== id) this.guard(id, guard);
    }
  }

  /** Objects with the same stations have one list between them. */
  private addStations(def: ObjectDef, site: Site, shared: Map<string, Station[]>): void {
    const own = this.indicationsOf(def.id);
    // A buffer stop has no bits, and is as good as its interlocking.
    const home = () =>
      site.links.flatMap(({ id, stations }) =>
        stations
          .filter(({ interlocking }) =>
            def.kind === 'mastership' ? id === def.link : interlocking === def.interlocking,
          )
          .map(({ address }) => ({ link: id, station: address })),
      );
    const found: Omit<Station, 'key'>[] = [];
    for (const bits of [own.length > 0 ? own : home(), ...this.guardsOf(def.id).map((guard) => guard.bits)])
      for (const bit of bits)
        if (!found.some(({ link, station }) => link === bit.link && station === bit.station)) found.push(bit);
    const name = found.map(({ link, station }) => keyOf(link, station)).join();
    const stations =
      shared.get(name) ?? found.map(({ link, station }) => ({ link, station, key: keyOf(link, station) }));
    shared.set(name, stations);
    must(this.objects.get(def.id), def.id).stations = stations;
    for (const { key } of stations) append(this.onStation, key, def.id);
  }
}
