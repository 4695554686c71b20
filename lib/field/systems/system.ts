import type { MastershipSettings, Protocol } from '../../model/link-settings';

/** The rules of one make of field equipment, from TS 05260 sections 8 and 9. */
export interface FieldSystem {
  name: string;
  /** How it can be reached. A link must choose, if there is more than one. */
  protocols: readonly Protocol[];
  /** Its own wire format is not public, so it is reached through a converter or a site's driver. */
  converter?: true;
  tcpOnly?: true;
  /** How its bit list gives an address, if not in its protocol's usual way. */
  addressing?: 'dupline' | 'imac';
  /** `pulses`: only points controls may be steady. */
  controls: 'any' | 'pulses' | 'none';
  maxPulseMs?: number;
  /** The least time between the starts of two controls. The specification gives no figures, so these are ours. */
  paceMs: number;
  /** Whether it is meant always to have two sides. */
  redundant: boolean;
  sideNames?: readonly [string, string];
  /** Where controls may go, the default first. */
  controlsTo: readonly [MastershipSettings['controlsTo'], ...MastershipSettings['controlsTo'][]];
  standbyOutputs: MastershipSettings['standbyOutputs'];
  minOverlapMs: number;
  /** What its bit list must have for its integrity to be known. */
  health?: 'cardfiles' | 'processors' | 'locations' | 'modules' | 'status';
}

/** What a system that takes no controls has in place of rules for them. */
export const noControls = {
  controls: 'none',
  paceMs: 0,
  controlsTo: ['both'],
  standbyOutputs: 'silent',
  minOverlapMs: 0,
} as const;
