/** The faults that can be put on a simulated railway. */
import type { KindName } from './objects';

export const faults = {
  cut: { on: 'link', label: 'Cut link' },
  silent: { on: 'link', label: 'Silence link' },
  frozen: { on: 'link', label: 'Freeze its indications' },
  deaf: { on: 'link', label: 'Lose its controls' },
  unwell: { on: 'link', label: 'Report itself unhealthy' },
  power: { on: 'interlocking', label: 'Fail trackside power' },
  vital: { on: 'interlocking', label: 'Fail its links to its neighbours' },
  miscount: { on: 'axleCounter', label: 'Fail axle counter' },
  'sweep-low': { on: 'axleCounter', label: 'Sweep indications low-low' },
  'sweep-high': { on: 'axleCounter', label: 'Sweep indications high-high' },
  'ure-low': { on: 'axleCounter', label: 'URE indications low-low' },
  'ure-high': { on: 'axleCounter', label: 'URE indications high-high' },
  comms: { on: 'axleCounter', label: 'Lose its communications' },
  occupied: { on: 'track', label: 'Show occupied' },
  workers: { on: 'track', label: 'Put a gang on it' },
  undetected: { on: 'points', label: 'Lose detection' },
  obstructed: { on: 'points', label: 'Obstruct the blades' },
  both: { on: 'points', label: 'Indicate both lies' },
  isolated: { on: 'points', label: 'Isolate for maintenance', needs: 'notIsolated' },
  neither: { on: 'signal', label: 'Indicate neither stop nor clear' },
  lamp: { on: 'signal', label: 'Fail lamp' },
  filament: { on: 'signal', label: 'Fail first filament', needs: 'filamentOk' },
  'key-switch': { on: 'signal', label: 'Operate key switch', needs: 'keySwitch' },
  failed: { on: 'health', label: 'Fail location' },
  twin: { on: 'health', label: 'Fail its twin', needs: 'otherOk' },
  thrown: { on: 'frame', label: 'Throw it, on the ground' },
  /** Holds one indication away from rest. The target is `OBJECT.function`. */
  indicate: { on: 'indication', label: 'Indicate' },
} as const;

export type Fault = keyof typeof faults;

/** A link's fault may be put on one side, as `LINK/A` or `LINK/B`. */
export type FaultTarget = (typeof faults)[Fault]['on'];

export const faultNames = Object.keys(faults) as [Fault, ...Fault[]];

const kindsWithFaults = new Set<string>(Object.values(faults).map(({ on }) => on));

/** Whether an object is failed by `indicate`, since its kind has no faults of its own. A route is not on the ground, and cannot fail. */
export const failsByIndication = ({ kind }: { kind: KindName }): boolean =>
  kind !== 'route' && !kindsWithFaults.has(kind);
