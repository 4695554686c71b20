import type { BitLevels } from './link';
import { packWord } from './packing';
import type { Packing } from './packing';

/** One station's control bits at rest. A bit whose level is not known keeps its whole word off the wire, since no level is a safe guess. */
export class ControlLevels {
  readonly words: readonly number[];
  private readonly levels: Map<number, boolean | undefined>;
  /** The image with nothing changed, which is asked for at every poll. */
  private resting: Map<number, number> | undefined;
  private unknown: number[] | undefined;

  constructor(
    resting: ReadonlyMap<number, boolean | undefined>,
    private readonly packing: Packing,
  ) {
    this.levels = new Map(resting);
    this.words = packing.wordsFor([...resting.keys()]);
  }

  get(bit: number): boolean | undefined {
    return this.levels.get(bit);
  }

  set(bit: number, level: boolean | undefined): void {
    this.levels.set(bit, level);
    this.resting = this.unknown = undefined;
  }

  unknownBits(): readonly number[] {
    return (this.unknown ??= [...this.levels.keys()].filter((bit) => this.levels.get(bit) === undefined));
  }

  /** The words that can be sent, with these bits changed. */
  image(changed?: BitLevels): ReadonlyMap<number, number> {
    return changed?.size
      ? this.packed(new Map([...this.levels, ...changed]))
      : (this.resting ??= this.packed(this.levels));
  }

  private packed(levels: ReadonlyMap<number, boolean | undefined>): Map<number, number> {
    const image = new Map(this.words.map((word) => [word, packWord(this.packing, word, (bit) => levels.get(bit))]));
    for (const [bit, level] of levels) if (level === undefined) image.delete(this.packing.wordOf(bit));
    return image;
  }
}
