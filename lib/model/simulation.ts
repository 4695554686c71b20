/** What a site says for the simulator alone. The server reads none of it. */
import type { Fault } from './faults';

export const gauges = ['standard', 'narrow'] as const;
export type Gauge = (typeof gauges)[number];

export interface Service {
  name: string;
  /** The section on which a train enters. */
  from: string;
  /** The sections at which it stops, then the one by which it leaves. */
  calls: string[];
  everyS: number;
  firstS: number;
  lengthM: number;
  maxTrains: number;
  gauge?: Gauge;
}

/** Times are in seconds from the start of the simulation. */
export interface Call {
  track: string;
  stops: boolean;
  arriveS?: number;
  departS?: number;
  /** The name that the train takes once it has made the call before this one. */
  as?: string;
}

/** One train. It enters by a section at the end of a line, or appears at a signal. */
export interface Booking {
  name: string;
  atS: number;
  from?: string;
  signal?: string;
  lengthM: number;
  speedKmh?: number;
  gauge?: Gauge;
  calls: Call[];
}

export interface Timetable {
  /** The time of day at which the simulation starts. */
  startS: number;
  trains: Booking[];
}

export interface SingleLine {
  id: string;
  /** In order, with the steps that run through them that way. */
  tracks: string[];
  steps: number[];
  permissive: boolean;
}

/** Each list holds alternatives, of which the seed picks one. */
export interface ExerciseEvent {
  fromS: number;
  toS: number;
  train?: Booking;
  fail?: { fault: Fault; target: string }[];
  restore?: { fault: Fault; target: string }[];
  say?: string[];
  /** The commands that the trainee should then give. */
  expect?: { name: string; target: string }[][];
}

export interface Exercise {
  name: string;
  title: string;
  brief: string;
  seed: number;
  lengthS: number;
  siteTrains: boolean;
  events: ExerciseEvent[];
}

/** A time that is absent comes from the tables of the interlocking principles. */
export interface SimulationSettings {
  pointsTravelS: number;
  pointsCutOffS?: number;
  selfRestoreS: number;
  pickUpS: number;
  approachLockS?: number;
  shuntApproachLockS?: number;
  routeReleaseS?: number;
  approachClearS?: number;
  brakingMs2?: number;
  singleLineRevertS: number;
  revertS: number;
  crossingWarningS: number;
  roadOpenS: number;
  gauge: Gauge | 'dual';
  dwellS: number;
  services: Service[];
  singleLines: SingleLine[];
  timetable?: Timetable;
  exercises: Exercise[];
}
