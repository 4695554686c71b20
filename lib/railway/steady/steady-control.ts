import type { DefOf, KindName } from '../../model/objects';
import { unique } from '../../util/collections';
import type { States } from '../kinds/kind';
import type { Picture } from '../picture';

export interface SteadyContext<K extends KindName> {
  def: DefOf<K>;
  bit: (name: string) => boolean | undefined;
  /** Undefined while a health bit casts doubt on the indications. */
  state: States[K] | undefined;
  picture: Picture;
  /** The position that was last asked for, if it is not known to have arrived. */
  wanted: string | undefined;
}

/** A steady control: a set of bits that stays as it was put. */
export interface SteadyControlSpec<K extends KindName> {
  /** The control functions that are high in each position. */
  positions: Record<string, readonly string[]>;
  /** The position that asks for nothing, in which an interlocking that has restarted is found. */
  rest: string;
  /** The positions that would give these indications, the likeliest first. Undefined if they tell nothing. */
  allowed(context: SteadyContext<K>): readonly [string, ...string[]] | undefined;
  /** Whether putting it back to this position, which the interlocking has lost, only protects and moves nothing. */
  protects(position: string, context: SteadyContext<K>): boolean;
  /** The position that gives something away. One that the interlocking does not show is never left standing. */
  permissive?: string;
  /** Its position is inferred from indications that other things also change, so one that is found may be wrong. */
  inferred?: true;
}

/** The control functions that make up a steady control. */
export const functionsIn = ({ positions }: SteadyControlSpec<KindName>): string[] =>
  unique(Object.values(positions).flat());
