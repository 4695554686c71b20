/** A site's links, and their bits. */
import type {
  Address,
  Cell,
  GenisysSettings,
  LinkSettings,
  ModbusSettings,
  PollSettings,
  Protocol,
  SystemName,
} from './link-settings';
import type { Direction } from './objects';

export const schemeNames = ['microlok', 'ssi', 'westrace', 'principles'] as const;

export type SchemeName = (typeof schemeNames)[number];

export interface BitDef {
  name: string;
  direction: Direction;
  link: string;
  station: number;
  /** As the field layer numbers it, whatever the bit list counts from. */
  bit: number;
  invert: boolean;
  /** What it feeds or serves. `reading` marks a function that is its inverse, or that it is only part of. */
  uses: { object: string; function: string; reading?: 'inverse' | 'part' }[];
  /** The bit that it repeats. A control's copy is sent with it, and an indication's is compared with it. */
  copyOf?: string;
}

/** How one indication of an object is made from bits: it is high when all the bits of any one term are as given. */
export interface Source {
  object: string;
  function: string;
  logic: { name: string; high: boolean }[][];
}

export interface LinkDef {
  id: string;
  system: SystemName;
  /** The make's name, as it is written. */
  systemName: string;
  protocol: Protocol;
  naming: SchemeName;
  /** Side A, and side B if there is one. */
  address: Address;
  standby?: Address;
  poll: PollSettings;
  genisys: GenisysSettings;
  modbus?: ModbusSettings;
  driver?: { file: string; options: Record<string, string> };
  sides: LinkSettings;
  indicationOnly: boolean;
  /** A generated bit list gives it signal calls in place of route requests. */
  separateControls: boolean;
  /** Whether each station must have two heartbeats. */
  heartbeats: boolean;
  /** Where a Dupline's channels or an iMAC's modules begin. */
  block?: Cell;
  /** An iMAC module is healthy while its status register, masked, has this value. */
  status?: { mask: number; value: number };
  pulseMs: number;
  firstBit: 0 | 1;
  /** What a Modbus list calls the first address: 0, 1 or 40001. */
  firstAddress?: number;
  bitsFile: string;
  stations: { address: number; interlocking: string }[];
  bits: BitDef[];
  spares: Pick<BitDef, 'station' | 'direction' | 'bit'>[];
  sources: Source[];
}
