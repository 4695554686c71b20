import type { SchemeName } from '../../model/links';

/**
 * The rules of one way of naming bits. The names themselves are declared by each kind of object. A name means something
 * only within a scheme (`RGK` is "clear" in one and "red" in another), so a link must state its own.
 */
export interface NamingScheme {
  /** Whether names are those of relays, whose last R is often left off, and whose underscores come and go. */
  relayNames: boolean;
  /** Where a control that the scheme does not name takes its name from. */
  controlsFrom?: 'microlok';
  /** What a bit's name may consist of, and that rule in words. */
  legal: { pattern: RegExp; rule: string };
}

const plainNames = {
  pattern: /^[A-Za-z0-9_()-]+$/,
  rule: 'a bit name has only letters, digits and - _ ( ), with no spaces',
};

export const schemes: Record<SchemeName, NamingScheme> = {
  /** The Relay, Microlok and WSP2G names of the TMS interface, with underscores for its spaces. */
  microlok: { relayNames: true, legal: plainNames },
  /** The SSI, Westlock and Smartlock names. A signal's aspect has none: its designer must say how its bits combine. */
  ssi: {
    relayNames: false,
    legal: {
      pattern: /^[A-Za-z0-9_().-]+$/,
      rule: 'an SSI bit name has only letters, digits and - _ ( ) . with no spaces',
    },
  },
  westrace: { relayNames: true, legal: plainNames },
  /** Section 4.2 of WestNet Rail's principles. It names no controls, and no bit that says that a route is set. */
  principles: { relayNames: true, controlsFrom: 'microlok', legal: plainNames },
};
