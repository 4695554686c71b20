/** Driver interface 1, which docs/developer/drivers.md describes. Sites load modules written against it: add to it, never change it. */
import type { BitLevels } from '../link';

export const DRIVER_API = 1;

export interface DriverStation {
  address: number;
  /** The numbers of the bits in its bit list, spares included, counted from 0 and in ascending order. */
  indications: readonly number[];
  controls: readonly number[];
}

export interface DriverContext {
  stations: readonly DriverStation[];
  /** The link's `options`, as text. */
  options: Readonly<Record<string, string>>;
  /** Writes to the link's socket or serial port, and starts the wait for an answer afresh. */
  send(bytes: Uint8Array): void;
  /** Counts a frame, or noise, that was thrown away. */
  discarded(): void;
}

/** Only one `read` or `write` is open at a time. Timeouts, retries, pulses and mastership are not its concern. */
export interface DriverSession {
  receive(bytes: Uint8Array): void;
  /** Splits a station's indications into parts that each take one exchange, so that controls can go between them. */
  parts?(station: DriverStation): number[][];
  /** Resolves with the present level of at least these bits, from an answer that is no older than the call. */
  read(station: number, bits: readonly number[]): Promise<BitLevels>;
  /** Resolves once the station has these levels. Rejects with `refused: true` if it answers that it will not take them. */
  write(station: number, levels: BitLevels): Promise<void>;
  /** The open call has been given up, or the connection lost. Its answer may still come, and must not be used. */
  abandon(): void;
}

/** The equipment behind one station address, as the simulator and the conformance suite provide it. */
export interface EquipmentStation {
  indications(): BitLevels;
  /** All of one message's control bits at once. */
  control(levels: BitLevels): void;
}

export interface EquipmentContext extends Pick<DriverContext, 'stations' | 'options' | 'send'> {
  /** Undefined for a station that must stay silent. */
  station(address: number): EquipmentStation | undefined;
}

export interface Driver {
  api: typeof DRIVER_API;
  /** Called once for each side of a link. */
  open(context: DriverContext): DriverSession;
  /** The far end of one connection, for the simulator and the conformance suite. */
  equipment?(context: EquipmentContext): { receive(bytes: Uint8Array): void };
}

export class Refusal extends Error {
  readonly refused = true;
}

export const isRefusal = (error: unknown): boolean => (error as Partial<Refusal> | null | undefined)?.refused === true;
