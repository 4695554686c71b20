import { append, must, unique } from '../collections';
import type { BitDef, ObjectDef, Site } from '../site/model';
import { functionsOf } from './kinds';
import { keyOf } from './memory';
import { nameOf } from './picture';

/** An indication is high when all the bits of any one term are as given. */
export type BitLogic = readonly (readonly { bit: BitDef; high: boolean }[])[];

/** An indication of health on which an object's own indications depend. */
export interface Guard {
  object: string;
  function: string;
  /** The level at which the object loses integrity. */
  failsAt: boolean;
  bits: readonly BitDef[];
  reason: string;
}

/** Which bits serve which objects, looked up both ways. */
export class Wiring {
  private readonly logic = new Map<string, Map<string, BitLogic>>();
  private readonly controls = new Map<string, BitDef[]>();
  private readonly byName = new Map<string, BitDef>();
  private readonly byObject = new Map<string, BitDef[]>();
  private readonly guards = new Map<string, Guard[]>();
  private readonly guarded = new Map<BitDef, string[]>();
  private readonly stations = new Map<string, { link: string; station: number }[]>();
  private readonly onStation = new Map<string, string[]>();

  constructor(site: Site) {
    for (const bit of site.links.flatMap((link) => link.bits)) {
      this.byName.set(keyOf(bit.link, bit.name), bit);
      for (const object of unique(bit.uses.map((use) => use.object))) append(this.byObject, object, bit);
      for (const use of bit.direction === 'control' ? bit.uses : [])
        append(this.controls, keyOf(use.object, use.function), bit);
    }
    for (const { id, sources } of site.links) {
      for (const source of sources) {
        const logic = source.logic.map((term) =>
          term.map(({ name, high }) => ({ bit: must(this.named(id, name), name), high })),
        );
        this.logic.set(
          source.object,
          (this.logic.get(source.object) ?? new Map<string, BitLogic>()).set(source.function, logic),
        );
      }
    }
    for (const def of site.objects) this.addGuards(def);
    for (const def of site.objects) this.inheritGuards(def);
    for (const def of site.objects) this.addStations(def, site);
  }

  logicOf(object: string, name: string): BitLogic | undefined {
    return this.logic.get(object)?.get(name);
  }

  /** A control's bit and its copies. */
  controlBits(object: string, name: string): readonly BitDef[] {
    return this.controls.get(keyOf(object, name)) ?? [];
  }

  named(link: string, name: string): BitDef | undefined {
    return this.byName.get(keyOf(link, name));
  }

  bitsOf(object: string): readonly BitDef[] {
    return this.byObject.get(object) ?? [];
  }

  /** The bits from which its state is made. */
  indicationsOf(object: string): BitDef[] {
    return this.bitsOf(object).filter(({ direction, copyOf }) => direction === 'indication' && copyOf === undefined);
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

  private guard(object: string, guard: Guard): void {
    if (this.guardsOf(object).includes(guard)) return;
    append(this.guards, object, guard);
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

  private addStations(def: ObjectDef, site: Site): void {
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
    const sources = [...(own.length > 0 ? own : home()), ...this.guardsOf(def.id).flatMap(({ bits }) => bits)];
    const stations = new Map(sources.map(({ link, station }) => [keyOf(link, station), { link, station }]));
    this.stations.set(def.id, [...stations.values()]);
    for (const key of stations.keys()) append(this.onStation, key, def.id);
  }
}
