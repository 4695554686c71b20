import { unique } from '../../../collections';
import type { DefOf, KindName } from '../../../site/model';
import type { States } from '../../../wire/states';
import type { Picture } from '../../picture';

export interface AdoptionContext<K extends KindName> {
  def: DefOf<K>;
  bit: (name: string) => boolean | undefined;
  /** Undefined while a health bit casts doubt on the indications. */
  state: States[K] | undefined;
  picture: Picture;
  /** Its last position in the journal, if any. */
  previous: string | undefined;
  /** The position that was last asked for, if it is not known to have arrived. */
  wanted: string | undefined;
}

/** A steady control: a set of bits that stays as it was put. */
export interface Hold<K extends KindName> {
  /** The control functions that are high in each position. */
  positions: Record<string, readonly string[]>;
  /** The position that the indications imply, or undefined if they do not tell. */
  adopt(context: AdoptionContext<K>): string | undefined;
  /** Whether the indications show that `previous` is out of date, and that sending it would undo something. */
  overrules(context: AdoptionContext<K>): boolean;
  /** Whether all bits low means "no change" to the interlocking, and so may be sent while the position is unknown. */
  lowIsNeutral?: boolean;
}

/** The control functions that make up a steady control. */
export const functionsIn = ({ positions }: Hold<KindName>): string[] => unique(Object.values(positions).flat());
