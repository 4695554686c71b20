/** The state of each kind of object, as the server reports it. */
import { z } from 'zod';
import { equipmentTypeNames } from '../railway/kinds/equipment/types';

/** An indication that a bit list may lack, and that is then null. */
const indicated = z.boolean().nullable();
/** The minimum indications that its bit list lacks, by function. Absent when it lacks none. */
const unknown = z.array(z.string()).optional();

export const signalState = z.object({
  /**
   * `clear` is a proceed aspect whose colour is not indicated. `changing` is an impossible combination of bits within
   * the transition time, and `invalid` one that has outlasted it. Buffers and boundaries are `fixed`.
   */
  aspect: z.enum(['stop', 'clear', 'caution', 'proceed', 'shunt', 'changing', 'invalid', 'fixed']),
  approachLocked: indicated,
  lampFailed: indicated,
  unknown,
  /** Each of the rest is present only where the bit list has it. */
  filamentFailed: z.boolean().optional(),
  /** An automatic signal that is held at stop by its emergency replacement. */
  replaced: z.boolean().optional(),
  reclearing: z.boolean().optional(),
  leverReverse: z.boolean().optional(),
  keySwitchOperated: z.boolean().optional(),
  /** The route that Signaldesk requests again after each train, if any. */
  fleeting: z.string().optional(),
});

export const pointsState = z.object({
  lie: z.enum(['normal', 'reverse', 'undetected', 'invalid']),
  /** Null only for points that are watched through a feed. */
  locked: indicated,
  unknown,
  /** The key as the interlocking last accepted it; `unknown` until it has been restored or adopted. */
  keyed: z.enum(['normal', 'centre', 'reverse', 'unknown']),
  /** Each of the rest is present only where the bit list has it. */
  isolated: z.boolean().optional(),
  lockProved: z.boolean().optional(),
});

export const routeState = z.object({
  set: z.boolean(),
  /** Null where the interlocking does not indicate it. */
  available: indicated,
  unknown,
  /** Where there are separate controls: its signal is called, for this route or another. */
  called: z.boolean().optional(),
});

export const trackState = z.object({
  occupied: z.boolean(),
  /** `unknown` where no bit indicates it and a route over the section has lost integrity. */
  locking: z.enum(['none', 'route', 'overlap', 'unknown']),
  /** The set route that explains the locking. Once a train has entered, the locking outlasts it. */
  route: z.string().nullable(),
  unknown,
});

export const axleCounterState = z.object({
  sweep: z.enum(['normal', 'applied', 'undefined', 'absent']),
  ure: z.enum(['disabled', 'enabled', 'undefined', 'absent']),
  sweepFree: indicated,
  ureFree: indicated,
  cleared: indicated,
  awaitingSweep: indicated,
  resetAvailable: indicated,
  resetAccepted: indicated,
  ureAvailable: indicated,
  unknown,
});

export const healthState = z.object({ ok: z.boolean(), otherOk: z.boolean().optional(), unknown });

export const equipmentState = z.object({
  type: z.enum(equipmentTypeNames),
  /** `active`: something is indicated that calls for no alarm. `changing` and `invalid` are as for a signal. */
  condition: z.enum(['normal', 'active', 'alarm', 'changing', 'invalid']),
  /** The indications that its bit list has, by function. */
  levels: z.record(z.string(), z.boolean()),
  unknown,
  /** Where an override's switch has been put, which its levels should prove. */
  position: z.string().optional(),
});

const sideId = z.enum(['A', 'B']);

export const sideView = z.object({
  side: sideId,
  status: z.enum(['starting', 'up', 'degraded', 'failed']),
  faults: z.array(z.string()),
  refusals: z.array(z.string()),
  stoppedHeartbeats: z.array(z.string()),
});

export const sidesState = z.object({
  master: sideId,
  /** Why mastership last changed, if it has since the server started. */
  because: z.string().optional(),
  overlap: z.boolean(),
  retiring: z.boolean(),
  takingOver: z.boolean(),
  sides: z.array(sideView),
  /** The first few of the indications on which the sides have long differed. */
  disagreeing: z.array(z.string()),
});

export const block = z.object({
  reason: z.string(),
  /** Null for a block that the interlocking indicates but that was not applied from here. */
  by: z.string().nullable(),
  at: z.number().nullable(),
  /** Whether the interlocking indicates it. Otherwise only Signaldesk enforces it. */
  vital: z.boolean(),
  /** The cluster's other servers have yet to be told, so a takeover would lose it. */
  unconfirmed: z.literal(true).optional(),
  /** For whom it is held, if not for `by`. */
  holder: z.string().optional(),
  /** The worksite with which it came, and with which it will go. */
  worksite: z.string().optional(),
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
  viewOf('equipment', equipmentState),
  viewOf('mastership', sidesState),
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
  state: z.enum(['unacknowledged', 'acknowledged', 'cleared', 'shelved', 'suppressed', 'out of service']).optional(),
  /** How many times it has come since it was last normal. */
  count: z.number().optional(),
  /** Whom it sounds for, and the interlockings that it concerns. */
  roles: z.array(z.enum(['signaller', 'maintainer'])).optional(),
  areas: z.array(z.string()).optional(),
  /** With no `until`, it is out of service. */
  shelf: z.object({ reason: z.string(), by: z.string(), until: z.number().optional() }).optional(),
  /** Why it is suppressed by design; and the key of the alarm that it is listed beneath: a failed supply's, or a flood's. */
  suppressed: z.string().optional(),
  under: z.string().optional(),
  /** It tells of something that happened, so it is never active, and nothing about it has ended. */
  momentary: z.boolean().optional(),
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
  system: z.string(),
  protocol: z.string(),
  /** Present for a link with two sides, and for one with a single side once that has had something to report. */
  sides: sidesState.optional(),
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
  equipment: z.infer<typeof equipmentState>;
  mastership: z.infer<typeof sidesState>;
}
export type SideView = z.infer<typeof sideView>;
export type Block = z.infer<typeof block>;
export type Alarm = z.infer<typeof alarm>;
export type LinkView = z.infer<typeof linkView>;
