/** A site's bits by dense ids, and the tables that lead from them to objects and back. */
import type { BitDef, Source } from '../model/links';
import type { Network } from '../model/network';
import type { Site } from '../model/site';
import { must } from '../util/collections';
import { NumberLists } from '../util/number-lists';

/** Twice a bit's id, and one more if the bit must be high. */
export type Literal = number;
export const bitIn = (literal: Literal): number => literal >> 1;
export const isHigh = (literal: Literal): boolean => (literal & 1) === 1;

/** An indication is one literal, or else is high when every literal of any one term holds. */
export type Formula = Literal | readonly (readonly Literal[])[];

const NO_NAMES: readonly string[] = [];

export class BitTable {
  /** By id. */
  readonly bits: BitDef[] = [];
  /** By bit: the objects that use it. */
  readonly users: NumberLists;
  /** By object: the bits that it uses. */
  readonly used: NumberLists;
  private readonly ids = new Map<string, Map<string, number>>();
  /** By object: its indications, in the order of `formulas`. Objects that have the same ones share a list. */
  private readonly functions: (readonly string[])[];
  /** A literal, or for a longer formula, the complement of its place in `longer`. */
  private readonly formulas: NumberLists;
  private readonly longer: Formula[] = [];

  constructor(site: Site, network: Network) {
    const indexOf = (object: string): number => must(network.indexOf(object), object);
    const uses: number[] = [];
    for (const link of site.links) {
      const ids = new Map<string, number>();
      this.ids.set(link.id, ids);
      for (const bit of link.bits) {
        const id = this.bits.push(bit) - 1;
        ids.set(bit.name, id);
        bit.uses.forEach(({ object }, at) => {
          if (bit.uses.findIndex((use) => use.object === object) === at) uses.push(id, indexOf(object));
        });
      }
    }
    this.users = new NumberLists(this.bits.length, (add) => eachPair(uses, add));
    this.used = new NumberLists(site.objects.length, (add) => eachPair(uses, (bit, object) => add(object, bit)));

    const formulas: number[] = [];
    const longerLists = new Map<readonly string[], Map<string, readonly string[]>>();
    this.functions = site.objects.map(() => NO_NAMES);
    for (const link of site.links) {
      for (const source of link.sources) {
        const object = indexOf(source.object);
        const before = this.functions[object] ?? NO_NAMES;
        const known = longerLists.get(before) ?? new Map<string, readonly string[]>();
        const names = known.get(source.function) ?? [...before, source.function];
        longerLists.set(before, known.set(source.function, names));
        this.functions[object] = names;
        formulas.push(object, this.compile(link.id, source));
      }
    }
    this.formulas = new NumberLists(site.objects.length, (add) => eachPair(formulas, add));
  }

  idOf(link: string, name: string): number | undefined {
    return this.ids.get(link)?.get(name);
  }

  bit(id: number): BitDef {
    return must(this.bits[id], 'bit');
  }

  functionsOf(object: number): readonly string[] {
    return this.functions[object] ?? NO_NAMES;
  }

  formulaOf(object: number, name: string): Formula | undefined {
    const place = this.functionsOf(object).lastIndexOf(name);
    if (place < 0) return undefined;
    const found = this.formulas.at(object, place);
    return found < 0 ? this.longer[~found] : found;
  }

  private compile(link: string, { logic }: Source): number {
    const literalOf = ({ name, high }: Source['logic'][number][number]): Literal =>
      must(this.idOf(link, name), name) * 2 + Number(high);
    const only = logic.length === 1 && logic[0]?.length === 1 ? logic[0][0] : undefined;
    return only ? literalOf(only) : ~(this.longer.push(logic.map((term) => term.map(literalOf))) - 1);
  }
}

export const termsOf = (formula: Formula): readonly (readonly Literal[])[] =>
  typeof formula === 'number' ? [[formula]] : formula;

function eachPair(pairs: readonly number[], action: (first: number, second: number) => void): void {
  for (let at = 0; at < pairs.length; at += 2) action(pairs[at] ?? 0, pairs[at + 1] ?? 0);
}
