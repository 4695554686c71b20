import type { BitDef } from '../model/links';
import type { Network } from '../model/network';
import type { ObjectDef } from '../model/objects';
import type { Site } from '../model/site';
import { append, must } from '../util/collections';
import { bitIn, BitTable, isHigh, termsOf } from './bit-table';
import type { Formula } from './bit-table';
import { functionsOf } from './catalogue';
import { keyOf } from './journal/memory';
import { nameOf } from './picture';

/** An indication is high when all the bits of any one term are as given. */
export type BitLogic = readonly (readonly { bit: BitDef; high: boolean }[])[];

/** An indication of health on which an object's own indications depend. */
export interface Guard {
  object: string;
  formula: Formula;
  /** The level at which the object loses integrity. */
  failsAt: boolean;
  /** By id. */
  bits: readonly number[];
  reason: string;
}

export interface Station {
  link: string;
  station: number;
  /** In the memory. */
  key: string;
}

/** What an object's integrity rests on. Objects that rest on the same share one. */
export interface Support {
  guards: readonly Guard[];
  /** The stations that must all be working for its state to be known. */
  stations: readonly Station[];
  /** Those of them that give its own indications. */
  indicating: readonly Station[];
  /** Whether any of its indications has a copy. */
  copied: boolean;
}

const NONE: readonly never[] = [];
const UNSUPPORTED: Support = { guards: NONE, stations: NONE, indicating: NONE, copied: false };

const givesState = ({ direction, copyOf }: BitDef): boolean => direction === 'indication' && copyOf === undefined;

/** Which bits serve which objects, looked up both ways. A number that stands for an object is its index in the network. */
export class Wiring {
  readonly table: BitTable;
  /** By object. */
  private readonly supports: Support[];
  private readonly controls = new Map<string, BitDef[]>();
  /** By bit. */
  private readonly guarded = new Map<number, number[]>();
  private readonly onStation = new Map<string, number[]>();

  constructor(
    site: Site,
    private readonly network: Network,
  ) {
    this.table = new BitTable(site, network);
    for (const bit of this.table.bits)
      if (bit.direction === 'control')
        for (const use of bit.uses) append(this.controls, keyOf(use.object, use.function), bit);
    const guards = site.objects.map((): readonly Guard[] => NONE);
    site.objects.forEach((def, index) => this.addGuards(def, index, guards));
    site.objects.forEach((def, index) => this.inheritGuards(def, index, guards));
    const supportOf = this.supportMaker(site);
    this.supports = site.objects.map((def, index) => supportOf(def, index, guards[index] ?? NONE));
  }

  supportAt(object: number | undefined): Support {
    return this.supports[object ?? -1] ?? UNSUPPORTED;
  }

  logicOf(object: string, name: string): BitLogic | undefined {
    const formula = this.table.formulaOf(this.network.indexOf(object) ?? -1, name);
    if (formula === undefined) return undefined;
    return termsOf(formula).map((term) =>
      term.map((each) => ({ bit: this.table.bit(bitIn(each)), high: isHigh(each) })),
    );
  }

  /** A control's bit and its copies. */
  controlBits(object: string, name: string): readonly BitDef[] {
    return this.controls.get(keyOf(object, name)) ?? NONE;
  }

  named(link: string, name: string): BitDef | undefined {
    return this.table.bits[this.table.idOf(link, name) ?? -1];
  }

  bitsOf(object: string): readonly BitDef[] {
    const index = this.network.indexOf(object);
    return index === undefined ? NONE : this.bitsAt(index);
  }

  /** The bits from which its state is made. */
  indicationsOf(object: string): BitDef[] {
    return this.bitsOf(object).filter(givesState);
  }

  guardsOf(object: string): readonly Guard[] {
    return this.supportAt(this.network.indexOf(object)).guards;
  }

  guardedBy(bit: number): readonly number[] {
    return this.guarded.get(bit) ?? NONE;
  }

  stationsOf(object: string): readonly Station[] {
    return this.supportAt(this.network.indexOf(object)).stations;
  }

  objectsOn(link: string, station: number): readonly number[] {
    return this.onStation.get(keyOf(link, station)) ?? NONE;
  }

  objectsUsing(link: string, names: readonly string[]): string[] {
    const objects = new Set<string>();
    for (const name of names) for (const { object } of this.named(link, name)?.uses ?? NONE) objects.add(object);
    return [...objects];
  }

  private bitsAt(object: number): BitDef[] {
    return this.table.used.of(object).map((id) => this.table.bit(id));
  }

  private guard(object: number | undefined, guard: Guard, guards: (readonly Guard[])[]): void {
    const own = guards[object ?? -1];
    if (object === undefined || !own || own.includes(guard)) return;
    guards[object] = [...own, guard];
    for (const bit of guard.bits) append(this.guarded, bit, object);
  }

  private addGuards(def: ObjectDef, index: number, guards: (readonly Guard[])[]): void {
    const specs = functionsOf(def, 'indication');
    const cover = (ids: readonly string[], guard: Guard): void =>
      ids.forEach((id) => this.guard(this.network.indexOf(id), guard, guards));
    for (const name in specs) {
      const { lostWhenLow, covering, says } = must(specs[name], name);
      const formula = lostWhenLow || covering !== undefined ? this.table.formulaOf(index, name) : undefined;
      if (formula === undefined) continue;
      const own = { object: def.id, formula, bits: termsOf(formula).flat().map(bitIn) };
      if (lostWhenLow)
        cover(def.kind === 'track' && def.axleCounter ? [def.id, def.axleCounter] : [def.id], {
          ...own,
          failsAt: false,
          reason: lostWhenLow,
        });
      if (covering === undefined || !('covers' in def)) continue;
      const reason =
        def.kind === 'health' ? `${nameOf(def)} has failed` : `${nameOf(def)} reports "${says?.[covering ? 0 : 1]}"`;
      cover(def.covers, { ...own, failsAt: covering, reason });
    }
  }

  /** A state that is worked out from another object's bit is no better than that object. */
  private inheritGuards({ id }: ObjectDef, index: number, guards: (readonly Guard[])[]): void {
    for (const bit of this.bitsAt(index)) {
      const owner = bit.uses[0];
      if (!givesState(bit) || !owner || owner.object === id || owner.reading === 'part') continue;
      for (const guard of guards[this.network.indexOf(owner.object) ?? -1] ?? NONE)
        if (guard.object !== id) this.guard(index, guard, guards);
    }
  }

  private supportMaker(site: Site): (def: ObjectDef, index: number, guards: readonly Guard[]) => Support {
    const stations = new Map<string, Map<number, Station>>();
    const homes = new Map<string, Station[]>();
    for (const { id: link, stations: own } of site.links) {
      stations.set(link, new Map());
      for (const { address: station, interlocking } of own) {
        const found = { link, station, key: keyOf(link, station) };
        stations.get(link)?.set(station, found);
        append(homes, interlocking, found);
      }
    }
    const withStationsOf = (bits: readonly BitDef[], found: Station[]): Station[] => {
      for (const { link, station } of bits) {
        const own = must(stations.get(link)?.get(station), 'station');
        if (!found.includes(own)) found.push(own);
      }
      return found;
    };
    const same = <T>(a: readonly T[], b: readonly T[]): boolean =>
      a.length === b.length && a.every((each, at) => each === b[at]);
    let last = UNSUPPORTED;
    return (def, index, guards) => {
      const bits = this.bitsAt(index);
      const indicating = withStationsOf(bits.filter(givesState), []);
      // A buffer stop has no bits, and is as good as its interlocking.
      const home = def.kind === 'mastership' ? stations.get(def.link)?.values() : homes.get(def.interlocking);
      const all = indicating.length > 0 ? indicating.slice() : [...(home ?? [])];
      for (const guard of guards)
        withStationsOf(
          guard.bits.map((id) => this.table.bit(id)),
          all,
        );
      for (const { key } of all) append(this.onStation, key, index);
      const copied = bits.some(({ direction, copyOf }) => direction === 'indication' && copyOf !== undefined);
      const alike =
        copied === last.copied &&
        same(guards, last.guards) &&
        same(all, last.stations) &&
        same(indicating, last.indicating);
      return (last = alike ? last : { guards, stations: all, indicating, copied });
    };
  }
}
