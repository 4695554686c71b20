/** How long a lease lasts. docs/developer/cluster-design.md gives the reasons. */

/** The holder stands down with this much of its term left, and has until `WRITE_MARGIN_MS` to return its pulses to rest. */
export const STAND_DOWN_MARGIN_MS = 1000;
export const WRITE_MARGIN_MS = 500;
/** A round of a NATS 2.9 election takes up to 9 s. With a renewal's period and its timeout, and the margin, that is 11.4 s. */
export const LONG_TERM_MS = 12_500;
/** For a standby that pledges through every node. Its pledges outlast the loss of any one, so the term need not outlast an election. */
export const SHORT_TERM_MS = 3500;
/** No pledge carries the holder beyond this. A server that the claim does not name cannot pledge, so it waits this long. */
export const LONGEST_TERM_MS = 30_000;
