/** What can be done to the simulator from outside the signalling: its faults, and its technician's controls. */
import { z } from 'zod';

export const faults = {
  cut: { on: 'link', label: 'Cut link' },
  silent: { on: 'link', label: 'Silence link' },
  frozen: { on: 'link', label: 'Freeze its indications' },
  unwell: { on: 'link', label: 'Report itself unhealthy' },
  miscount: { on: 'axleCounter', label: 'Fail axle counter' },
  'sweep-low': { on: 'axleCounter', label: 'Sweep indications low-low' },
  'sweep-high': { on: 'axleCounter', label: 'Sweep indications high-high' },
  'ure-low': { on: 'axleCounter', label: 'URE indications low-low' },
  'ure-high': { on: 'axleCounter', label: 'URE indications high-high' },
  comms: { on: 'axleCounter', label: 'Lose its communications' },
  occupied: { on: 'track', label: 'Show occupied' },
  undetected: { on: 'points', label: 'Lose detection' },
  both: { on: 'points', label: 'Indicate both lies' },
  isolated: { on: 'points', label: 'Isolate for maintenance', needs: 'notIsolated' },
  neither: { on: 'signal', label: 'Indicate neither stop nor clear' },
  lamp: { on: 'signal', label: 'Fail lamp' },
  filament: { on: 'signal', label: 'Fail first filament', needs: 'filamentOk' },
  'key-switch': { on: 'signal', label: 'Operate key switch', needs: 'keySwitch' },
  failed: { on: 'health', label: 'Fail location' },
  twin: { on: 'health', label: 'Fail its twin', needs: 'otherOk' },
  /** Holds one indication of a piece of equipment away from rest. The target is `OBJECT.function`. */
  indicate: { on: 'indication', label: 'Indicate' },
} as const;

export type Fault = keyof typeof faults;
/** A link's fault may be put on one side, as `LINK/A` or `LINK/B`. */
export type FaultTarget = (typeof faults)[Fault]['on'];
export const faultNames = Object.keys(faults) as [Fault, ...Fault[]];

const target = z.string().max(200);

export const simulationAction = z.discriminatedUnion('action', [
  z.object({ action: z.literal('fail'), fault: z.enum(faultNames), target }),
  z.object({ action: z.literal('restore'), fault: z.enum(faultNames), target }),
  z.object({ action: z.literal('sweep-train'), target }),
  z.object({ action: z.literal('technician-reset'), target }),
  z.object({ action: z.literal('auto-signaller'), on: z.boolean() }),
]);

export const simulationStatus = z.object({
  faults: z.array(z.object({ fault: z.enum(faultNames), target })),
  trains: z.number(),
  autoSignaller: z.boolean(),
});

export type SimulationAction = z.infer<typeof simulationAction>;
export type SimulationStatus = z.infer<typeof simulationStatus>;

/** The demo's side channel to its simulator. A server with real equipment has none. */
export interface SimulationPort {
  status(): Promise<SimulationStatus>;
  /** Resolves to the reason for refusing, if it was refused. */
  act(action: SimulationAction): Promise<string | undefined>;
}
