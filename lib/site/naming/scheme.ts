import type { Direction, KindName } from '../model';

/**
 * What follows an object's name in the name of each of its bits. The first ending is the one that we write. A name
 * means something only within a scheme (`RGK` is "clear" in one and "red" in another), so a link must state its own.
 */
export type NamingScheme = Record<KindName, Record<Direction, Record<string, readonly string[]>>>;
