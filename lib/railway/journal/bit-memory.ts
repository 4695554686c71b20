/** Every bit's last level, in one array of numbers, so that a copy for a snapshot takes no time whatever the site's size. */

export interface BitRecord {
  level: boolean;
  /** The entry that last gave it. */
  seq: number;
  /** When it was last seen to change. */
  changedAt?: number;
}

export interface BitsCopy {
  /** Each is a list of keys, as JSON. */
  keys: string[];
  /** For each key in turn: its level, its entry, and when it changed or else NaN. */
  values: Float64Array;
}

export const BIT_VALUES = 3;
const KEYS_IN_A_TEXT = 1000;

/** A bit's key is `link/name`. Its slot is its place, which it keeps until all are cleared. */
export class BitMemory {
  size = 0;
  private readonly slots = new Map<string, Map<string, number>>();
  private values = new Float64Array(0);
  private keyTexts: string[] = [];
  private latestKeys: string[] = [];

  slotOf(link: string, name: string): number | undefined {
    return this.slots.get(link)?.get(name);
  }

  levelAt(slot: number): boolean {
    return this.values[slot * BIT_VALUES] === 1;
  }

  seqAt(slot: number): number {
    return this.values[slot * BIT_VALUES + 1] ?? 0;
  }

  get(key: string): BitRecord | undefined {
    const slot = this.slotOf(...partsOf(key));
    if (slot === undefined) return undefined;
    const changedAt = this.values[slot * BIT_VALUES + 2];
    return {
      level: this.levelAt(slot),
      seq: this.seqAt(slot),
      changedAt: Number.isNaN(changedAt) ? undefined : changedAt,
    };
  }

  /** For restoring a snapshot. */
  set(key: string, { level, seq, changedAt = NaN }: BitRecord): void {
    const slot = this.slotOf(...partsOf(key)) ?? this.add(...partsOf(key));
    this.values.set([Number(level), seq, changedAt], slot * BIT_VALUES);
  }

  note(link: string, name: string, level: boolean, seq: number, at: number): void {
    const known = this.slotOf(link, name);
    const first = (known ?? this.add(link, name)) * BIT_VALUES;
    const { values } = this;
    if (known === undefined) values[first + 2] = NaN;
    else if (values[first] !== Number(level)) values[first + 2] = at;
    values[first] = Number(level);
    values[first + 1] = seq;
  }

  clear(): void {
    this.slots.clear();
    [this.size, this.values, this.keyTexts, this.latestKeys] = [0, new Float64Array(0), [], []];
  }

  copy(): BitsCopy {
    return {
      keys: [...this.keyTexts, JSON.stringify(this.latestKeys)],
      values: this.values.slice(0, this.size * BIT_VALUES),
    };
  }

  private add(link: string, name: string): number {
    const own = this.slots.get(link) ?? new Map<string, number>();
    this.slots.set(link, own.set(name, this.size));
    if (this.latestKeys.push(`${link}/${name}`) === KEYS_IN_A_TEXT)
      this.keyTexts.push(JSON.stringify(this.latestKeys.splice(0)));
    if (this.values.length === this.size * BIT_VALUES) {
      const grown = new Float64Array((this.size * 2 || 64) * BIT_VALUES);
      grown.set(this.values);
      this.values = grown;
    }
    return this.size++;
  }
}

function partsOf(key: string): [link: string, name: string] {
  const at = key.indexOf('/');
  return [key.slice(0, at), key.slice(at + 1)];
}
