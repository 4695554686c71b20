import type { Direction, KindName } from '../../model/site';

type Names = Partial<Record<Direction, Record<string, string>>>;

/**
 * The names of the functions of signals, routes and the like, as patterns; equipment declares its own. A name means
 * something only within a scheme (`RGK` is "clear" in one and "red" in another), so a link must state its own.
 */
export interface NamingScheme {
  names: Partial<Record<KindName, Names>>;
  /** What differs for a signal that has only a shunt aspect, and for a shunt route. */
  shuntSignal?: Names;
  shuntRoute?: Names;
  /** Whether names are those of relays, whose last R is often left off, and whose underscores come and go. */
  relayNames: boolean;
  /** Where a control that the scheme does not name takes its name from. */
  controlsFrom?: 'microlok';
  /** What a bit's name may consist of, and that rule in words. */
  legal: { pattern: RegExp; rule: string };
}

export const plainNames = {
  pattern: /^[A-Za-z0-9_()-]+$/,
  rule: 'a bit name has only letters, digits and - _ ( ), with no spaces',
};
