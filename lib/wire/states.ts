/** The state of each kind of object, as the server reports it. */
import { z } from 'zod';

export const signalState = z.object({
  /**
   * `clear` is a proceed aspect whose colour is not indicated. `changing` is an impossible combination of bits within
   * the transition time, and `invalid` one that has outlasted it. Buffers and boundaries are `fixed`.
   */
  aspect: z.enum(['stop', 'clear', 'caution', 'proceed', 'shunt', 'changing', 'invalid', 'fixed']),
  approachLocked: z.boolean(),
  lampFailed: z.boolean(),
});

export const pointsState = z.object({
  lie: z.enum(['normal', 'reverse', 'undetected', 'invalid']),
  locked: z.boolean(),
  /** The key as the interlocking last accepted it; `unknown` until it has been restored or adopted. */
  keyed: z.enum(['normal', 'centre', 'reverse', 'unknown']),
});

export const routeState = z.object({
  set: z.boolean(),
  /** Null where the interlocking does not indicate it. */
  available: z.boolean().nullable(),
});

export const trackState = z.object({
  occupied: z.boolean(),
  /** `unknown` where no bit indicates it and a route over the section has lost integrity. */
  locking: z.enum(['none', 'route', 'overlap', 'unknown']),
  /** The set route that explains the locking. Once a train has entered, the locking outlasts it. */
  route: z.string().nullable(),
});

export const axleCounterState = z.object({
  sweep: z.enum(['normal', 'applied', 'undefined', 'absent']),
  ure: z.enum(['disabled', 'enabled', 'undefined', 'absent']),
  sweepFree: z.boolean(),
  ureFree: z.boolean(),
  cleared: z.boolean(),
  awaitingSweep: z.boolean(),
  resetAvailable: z.boolean(),
  resetAccepted: z.boolean(),
  ureAvailable: z.boolean(),
});

export const healthState = z.object({ ok: z.boolean() });

export const block = z.object({
  reason: z.string(),
  /** Null for a block that the interlocking indicates but that was not applied from here. */
  by: z.string().nullable(),
  at: z.number().nullable(),
  /** Whether the interlocking indicates it. Otherwise only Signaldesk enforces it. */
  vital: z.boolean(),
});

function viewOf<K extends string, S extends z.ZodType>(kind: K, state: S) {
  const common = {
    id: z.string(),
    kind: z.literal(kind),
    sourceId: z.string().optional(),
    blocks: z.array(block),
    /** The commands in flight for it. */
    pending: z.array(z.string()),
  };
  return z.discriminatedUnion('integrity', [
    z.object({ ...common, integrity: z.literal('ok'), state }),
    z.object({
      ...common,
      integrity: z.literal('lost'),
      state: z.null(),
      lostBecause: z.string(),
      lastKnown: z.object({ state, at: z.number() }).nullable(),
    }),
  ]);
}

export const objectView = z.discriminatedUnion('kind', [
  viewOf('signal', signalState),
  viewOf('points', pointsState),
  viewOf('route', routeState),
  viewOf('track', trackState),
  viewOf('axleCounter', axleCounterState),
  viewOf('health', healthState),
]);

export const alarm = z.object({
  /** New each time that the alarm is raised, so an acknowledgement can never fall on a later occurrence. */
  id: z.string(),
  /** The object that it is about, if any. */
  object: z.string().nullable(),
  priority: z.enum(['high', 'medium', 'low']),
  message: z.string(),
  advice: z.string(),
  raisedAt: z.number(),
  active: z.boolean(),
  acknowledged: z.boolean(),
});

export const linkView = z.object({
  id: z.string(),
  stations: z.array(
    z.object({
      address: z.number(),
      interlocking: z.string(),
      status: z.enum(['starting', 'up', 'failed']),
      reason: z.string().optional(),
    }),
  ),
});

export type ObjectView = z.infer<typeof objectView>;
export type ViewOf<K extends ObjectView['kind']> = Extract<ObjectView, { kind: K }>;
export interface States {
  signal: z.infer<typeof signalState>;
  points: z.infer<typeof pointsState>;
  route: z.infer<typeof routeState>;
  track: z.infer<typeof trackState>;
  axleCounter: z.infer<typeof axleCounterState>;
  health: z.infer<typeof healthState>;
}
export type Block = z.infer<typeof block>;
export type Alarm = z.infer<typeof alarm>;
export type LinkView = z.infer<typeof linkView>;
