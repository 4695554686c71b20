import { faults } from '../model/faults';
import type { Fault } from '../model/faults';
import { counterOf } from '../model/objects';
import type { Exercise } from '../model/simulation';
import { faultTarget } from '../site/check/simulation/fault-targets';
import type { ExerciseStatus, SimulatorAction, SimulatorStatus, TrainReport } from '../wire/simulation';
import { ExerciseRun } from './exercise-run';
import type { Simulation } from './simulation';
import { order } from './trains/orders';
import { viewOf } from './trains/views';

/** A train loses its shunt for less than a track takes to pick up. */
const LOST_SHUNT_MS = 600;
const USUAL_LENGTH_M = 80;

/** What is done to the simulation from outside its signalling: faults, trains and exercises. */
export class Instructor {
  private run: ExerciseRun | undefined;
  private runs = 0;
  private readonly awaitingSweep = new Set<string>();
  private result: ExerciseStatus['result'];

  constructor(
    private readonly simulation: Simulation,
    /** Whether the site's own trains run when no exercise does. */
    private readonly trains: boolean,
  ) {}

  step(seconds: number): void {
    this.noteAbandonedResets();
    this.run?.step(seconds);
    if (this.run?.over && !this.run.ended) this.endExercise();
  }

  status(): SimulatorStatus {
    const { trackside, traffic, network, speed, site } = this.simulation;
    const miscounts = [...trackside.counters].filter(([, { count }]) => count !== 'sound');
    const { run } = this;
    return {
      faults: [
        ...trackside.faults.values(),
        ...miscounts.map(([track]) => ({ fault: 'miscount' as const, target: counterOf(track) })),
      ],
      trains: traffic.plans.length,
      running: traffic.plans.map((trainPlan) => viewOf(trainPlan, network)),
      incidents: traffic.incidents.slice(-10).map(({ atS, text }) => ({ atS, text })),
      speed,
      nowS: traffic.world.nowS,
      startS: site.simulation.timetable?.startS ?? 0,
      exercises: site.simulation.exercises.map(({ name, title, brief, seed }) => ({ name, title, brief, seed })),
      exercise: run && {
        run: this.runs,
        name: run.exercise.name,
        title: run.exercise.title,
        brief: run.exercise.brief,
        seed: run.seed,
        lengthS: run.exercise.lengthS,
        elapsedS: run.elapsedS,
        cues: run.cues,
        result: this.result,
      },
    };
  }

  /** Returns why the action was refused, if it was. */
  act(action: SimulatorAction): string | undefined {
    const { site, traffic, trackside, network } = this.simulation;
    switch (action.action) {
      case 'fail':
      case 'restore':
        return this.setFault(action.fault, action.target, action.action === 'fail');
      case 'speed':
        this.noteAbandonedResets();
        this.simulation.speed = action.factor;
        return undefined;
      case 'sweep-train':
      case 'technician-reset': {
        const found = faultTarget('axleCounter', action.target, site, network);
        if ('problem' in found) return found.problem;
        const { track } = network.get('axleCounter', found.target);
        return action.action === 'sweep-train'
          ? traffic.sweep(track)
          : trackside.counters.get(track)?.resetUnconditionally();
      }
      case 'lose-shunt':
        if (!trackside.under.has(action.target)) return `There is no train on a track ${action.target}`;
        return void trackside.loseShunt(action.target, LOST_SHUNT_MS);
      case 'add-train': {
        const signal = network.findOf('signal', action.target);
        if (!signal || signal.type === 'buffer' || signal.type === 'boundary')
          return `There is no signal ${action.target}`;
        if (action.to !== undefined && !network.findOf('track', action.to)) return `There is no track ${action.to}`;
        if (traffic.plans.some(({ name }) => name === action.name)) return `There is already a train ${action.name}`;
        const { name = '', lengthM = USUAL_LENGTH_M, gauge, to } = action;
        return traffic.add(signal, {
          name,
          lengthM,
          gauge,
          calls: to === undefined ? [] : [{ track: to, stops: true }],
        });
      }
      case 'start-exercise': {
        const exercise = site.simulation.exercises.find(({ name }) => name === action.target);
        if (!exercise)
          return `There is no exercise ${action.target}; the site has ${site.simulation.exercises.map(({ name }) => name).join(', ') || 'none'}`;
        if (this.run && !this.run.ended) return `End "${this.run.exercise.title}" first`;
        return void this.startExercise(exercise, action.seed ?? exercise.seed);
      }
      case 'end-exercise':
        return this.run && !this.run.ended ? void this.endExercise() : 'No exercise is running';
      case 'restart':
        if (this.run && !this.run.ended) return `End "${this.run.exercise.title}" first`;
        this.run = undefined;
        return void this.simulation.restart(this.trains, 1, true);
      default:
        return order(action.action, action.target, traffic);
    }
  }

  private noteAbandonedResets(): void {
    const { trackside, traffic } = this.simulation;
    for (const [track, { awaitingSweep, sweep, count }] of trackside.counters) {
      if (awaitingSweep) this.awaitingSweep.add(track);
      else if (this.awaitingSweep.delete(track) && count === 'disturbed' && !sweep)
        traffic.note([], `Sweep was removed from ${track} before a train had been through, so its reset was lost`);
    }
  }

  private setFault(fault: Fault, named: string, on: boolean): string | undefined {
    const { site, network, trackside, lineside } = this.simulation;
    const found = faultTarget(faults[fault].on, named, site, network);
    if ('problem' in found) return found.problem;
    const { target } = found;
    if (fault === 'thrown' && on && !lineside.frames.get(target)?.released)
      return `${target} is locked. The signaller must release it first`;
    const counter = fault === 'miscount' ? trackside.counters.get(network.get('axleCounter', target).track) : undefined;
    if (counter) counter.count = on ? 'disturbed' : 'sound';
    else if (on) trackside.faults.set(`${fault} ${target}`, { fault, target });
    else trackside.faults.delete(`${fault} ${target}`);
    return undefined;
  }

  private startExercise(exercise: Exercise, seed: number): void {
    const { simulation } = this;
    simulation.restart(exercise.siteTrains, seed, false);
    this.runs++;
    this.result = undefined;
    this.run = new ExerciseRun(exercise, seed, {
      fault: (action, { fault, target }) => this.setFault(fault, target, action === 'fail'),
      book: (train) => simulation.traffic.book(train),
    });
  }

  /** The railway is paused as it stands, so that it can be talked over. */
  private endExercise(): void {
    this.noteAbandonedResets();
    const { traffic } = this.simulation;
    const running = traffic.plans.map((trainPlan): TrainReport => ({ ...trainPlan.report(), ended: 'still running' }));
    if (this.run) this.run.ended = true;
    this.result = {
      trains: [...traffic.departed, ...running, ...traffic.waiting()],
      incidents: traffic.incidents.map(({ atS, text }) => ({ atS, text })),
    };
    this.simulation.speed = 0;
  }
}
