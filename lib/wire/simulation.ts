/** What can be done to the simulator from outside the signalling: its faults, its trains, its time and its exercises. */
import { z } from 'zod';
import { faultNames } from '../model/faults';
import type { Role } from './roles';

const target = z.string().max(200);

export const MAX_SPEED = 20;
export const trainActions = [
  'stop-train',
  'start-train',
  'reverse-train',
  'remove-train',
  'authorise',
  'pass-at-danger',
] as const;
export type TrainAction = (typeof trainActions)[number];

export const simulationAction = z.discriminatedUnion('action', [
  z.object({ action: z.enum(['fail', 'restore']), fault: z.enum(faultNames), target }),
  z.object({ action: z.enum(['sweep-train', 'technician-reset']), target }),
  z.object({ action: z.literal('lose-shunt'), target }),
  z.object({ action: z.literal('auto-signaller'), on: z.boolean() }),
  z.object({
    action: z.literal('add-train'),
    target,
    name: z.string().trim().min(1).max(40).optional(),
    lengthM: z.number().min(5).max(2000).optional(),
    gauge: z.enum(['standard', 'narrow']).optional(),
    to: target.optional(),
  }),
  /** The target is a train's number or its name. */
  z.object({ action: z.enum(trainActions), target }),
  z.object({ action: z.literal('speed'), factor: z.number().int().min(0).max(MAX_SPEED) }),
  z.object({ action: z.literal('start-exercise'), target, seed: z.number().int().min(0).max(999_999_999).optional() }),
  z.object({ action: z.literal('end-exercise') }),
  z.object({ action: z.literal('restart') }),
]);

export const trainReport = z.object({
  name: z.string(),
  /** How late it was at its last timed call, or with no times, how long it has been kept standing. */
  delayS: z.number(),
  /** The stops that it was signalled away from, or could not reach. */
  missed: z.array(z.string()).optional(),
  ended: z.enum(['completed', 'taken off', 'still running', 'not started']).optional(),
});

export const trainView = trainReport.extend({
  id: z.number(),
  description: z.string().optional(),
  doing: z.string(),
  track: z.string(),
  speedKmh: z.number(),
  stopped: z.boolean(),
  wantsAuthority: z.boolean(),
  /** The tracks at which it has yet to call. */
  bound: z.array(z.string()),
  /** When it is next booked to arrive or leave, in the railway's time. */
  dueS: z.number().optional(),
  /** Where it is on the diagram, from tail to head. */
  lines: z.array(z.array(z.object({ x: z.number(), y: z.number() }))),
});

const incidents = z.array(z.object({ atS: z.number(), text: z.string() }));
export const exerciseResult = z.object({ trains: z.array(trainReport), incidents });
const exerciseHeading = z.object({ name: z.string(), title: z.string(), brief: z.string(), seed: z.number() });

export const cue = z.object({
  atS: z.number(),
  /** What the trainee is told, and what was really done to the railway. */
  say: z.string().optional(),
  happened: z.string().optional(),
  expects: z.array(z.object({ name: z.string(), target: z.string() })),
});

export const exerciseStatus = exerciseHeading.extend({
  /** Counts the runs since the simulator started. */
  run: z.number(),
  lengthS: z.number(),
  elapsedS: z.number(),
  cues: z.array(cue),
  /** Present once it has ended. */
  result: exerciseResult.optional(),
});

export const simulationStatus = z.object({
  faults: z.array(z.object({ fault: z.enum(faultNames), target })),
  trains: z.number(),
  running: z.array(trainView),
  incidents,
  autoSignaller: z.boolean(),
  speed: z.number(),
  /** The railway's time since it started, and the time of day at which its timetable has it start. */
  nowS: z.number(),
  startS: z.number(),
  exercises: z.array(exerciseHeading),
  exercise: exerciseStatus.optional(),
});

export type SimulationAction = z.infer<typeof simulationAction>;
export type SimulationStatus = z.infer<typeof simulationStatus>;
export type TrainReport = z.infer<typeof trainReport>;
export type TrainView = z.infer<typeof trainView>;
export type ExerciseStatus = z.infer<typeof exerciseStatus>;
/** The auto signaller is the demo's, and no part of the simulator. */
export type SimulatorAction = Exclude<SimulationAction, { action: 'auto-signaller' }>;
export type SimulatorStatus = Omit<SimulationStatus, 'autoSignaller'>;

/** While an exercise runs, everyone but the instructor is a trainee, and can do only these. */
export const isTrainee = (role: Role | undefined, { exercise }: SimulatorStatus): boolean =>
  role !== 'instructor' && exercise !== undefined && !exercise.result;
export const traineeActions: readonly SimulationAction['action'][] = [
  'authorise',
  'sweep-train',
  'technician-reset',
  'speed',
  'end-exercise',
];

/** The demo's side channel to its simulator. A server with real equipment has none. */
export interface SimulationPort {
  status(): Promise<SimulationStatus>;
  /** Resolves to the reason for refusing, if it was refused. */
  act(action: SimulationAction): Promise<string | undefined>;
}

export interface Appearance {
  train: number;
  description: string;
  berth: string;
}
