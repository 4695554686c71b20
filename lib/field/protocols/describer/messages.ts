/** What one train describer says to another, whatever carries it. Berths have their external names. */

/** Where a train comes from, and where it goes to, when that berth is no business of the other end's. Neither holds one. */
export const STIN = 'STIN';
export const COUT = 'COUT';

export type Message =
  | { type: 'CA'; from: string; to: string; description: string }
  | { type: 'CB'; from: string; description: string }
  | { type: 'CC'; to: string; description: string }
  | { type: 'CT'; time: string }
  | { type: 'CY'; berth: string }
  | { type: 'CF'; berth: string; description: string }
  | { type: 'CI' | 'CIINTL' | 'CQ' | 'ACK' };

/** The description of an empty berth. */
export const BLANK = '    ';

export interface CarrierListener {
  /** From here until `down`, messages arrive whole and in order both ways. A carrier that loses one goes down, at both ends. */
  up(): void;
  down(reason: string): void;
  message(message: Message): void;
  /** Something arrived that was not a message. */
  rejected(): void;
}

/** A framing on a transport. Another byte format, such as a neighbour's own, is another of these. */
export interface Carrier {
  open(listener: CarrierListener): void;
  /** Dropped, never queued, while it is down. */
  send(message: Message): void;
  close(): Promise<void>;
}
