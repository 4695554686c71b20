/** How a link is reached, and what its protocol is set to. */

export interface TcpAddress {
  type: 'tcp';
  host: string;
  port: number;
  /** The other end connects to this one. */
  accepts?: boolean;
  /** The serial line behind a terminal server or gateway. */
  line?: SerialLine;
}

export interface SerialAddress extends SerialLine {
  type: 'serial';
  path: string;
}

export interface SerialLine {
  baud: number;
  parity: 'none' | 'even' | 'odd';
  stopBits: 1 | 2;
}

export type Address = TcpAddress | SerialAddress;

/** What a link's timers are set to, whatever its protocol. */
export interface PollSettings {
  /** The rest between two polls of one station. */
  pollMs: number;
  /** How long an answer may take to begin. */
  responseMs: number;
  /** Failures in a row that fail a station. */
  attempts: number;
  /** A station is failed when what is shown of it could be this old, however few turns it has had. */
  staleMs: number;
  /** The pause that Modbus or a driver's equipment needs between an answer and the next request. */
  gapMs?: number;
}

export const builtInDrivers = ['genisys', 'modbus-tcp', 'modbus-rtu'] as const;

export const protocols = [...builtInDrivers, 'driver'] as const;

export type Protocol = (typeof protocols)[number];

export type SystemName =
  | 'microlok'
  | 'wsp2g'
  | 'westrace'
  | 'kingfisher'
  | 'dupline'
  | 'imac'
  | 'ssi'
  | 'westlock'
  | 'smartlock'
  | 'scada2000';

/** `standard` follows the manual. `raw-crc` starts its CRC at FFFF, sends it unescaped and has no acknowledgements. */
export const dialects = ['standard', 'raw-crc'] as const;

export type Dialect = (typeof dialects)[number];

export interface GenisysSettings extends PollSettings {
  dialect: Dialect;
  checkback: boolean;
  securePolls: boolean;
  /** Whether to send the mode byte to a station that has not reported one. */
  modeByte: boolean;
  /** Nothing but polls, recalls and acknowledgements may be sent. */
  readOnly?: boolean;
  /** How long an answer that has begun may take to finish. */
  frameMs: number;
  /** The period of the integrity recall. */
  recallMs: number;
}

export const tables = ['coil', 'discrete', 'input', 'holding'] as const;

export type Table = (typeof tables)[number];

/** A coil, an input or a register, with its address as the wire has it. */
export interface Cell {
  table: Table;
  address: number;
}

export const framings = ['tcp', 'rtu'] as const;

export type Framing = (typeof framings)[number];

export const writeStyles = ['multiple', 'single'] as const;

export interface ModbusSettings {
  framing: Framing;
  /** `single` writes with functions 5 and 6, in place of 15 and 16. */
  writes?: (typeof writeStyles)[number];
  /** The most that one request may read or write. */
  maxRegisters: number;
  maxBits: number;
  /** How many unlisted addresses a read may run across. */
  maxGap: number;
  /** The first of eight registers that the make is known to have. */
  knownRegisters?: Cell;
  /** Whether the make meets a request that it cannot serve with silence, not with an exception. */
  noExceptions?: boolean;
}

export interface MastershipSettings {
  /** Whether controls go to both sides all the time, or to the master alone. */
  controlsTo: 'both' | 'master';
  /** What becomes of the other side's outputs when they go to the master alone. */
  standbyOutputs: 'following' | 'off' | 'silent';
  /** How long both sides are driven after a changeover. */
  overlapMs: number;
  /** How long a side must have been steady before it takes over from a master that still partly works. */
  settleMs: number;
}

export interface LinkSettings extends MastershipSettings {
  paceMs: number;
  disagreeMs: number;
  freezeMs: number;
}
