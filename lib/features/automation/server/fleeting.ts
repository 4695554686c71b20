import { conflictsOf } from '../../../model/conflicts';
import type { ObjectDef, RouteDef } from '../../../model/objects';
import { keyOf } from '../../../railway/journal/memory';
import { blockOnRoute, routeUnavailable } from '../../../railway/kinds/route/availability';
import { stateOf } from '../../../railway/picture';
import type { Ask } from '../../../server/core/commands/handler';
import type { Recorder } from '../../../server/core/recorder';
import type { Cancel, Clock } from '../../../util/time/clock';
import { automaton } from '../../../wire/roles';
import { fleetingObjection } from '../commands';

const user = automaton('fleeting');

/** One spell of fleeting at one signal. */
interface Run {
  /** A train has entered the route since it was last set. */
  used: boolean;
  asking: boolean;
  /** Why the route has been let be for a moment, before something is done about it. */
  waiting?: { why: string; cancel: Cancel };
}

/** Requests a route again after each train. It never cancels one, and once it has stopped only a person can start it. */
export class Fleeting {
  private readonly runs = new Map<string, Run>();
  /** The route that each signal on the interlocking's own auto re-clear last had, and whether it is being taken off. */
  private readonly reclearing = new Map<string, { route: RouteDef; asked?: boolean }>();
  private readonly timers = new Set<Cancel>();

  constructor(
    private readonly recorder: Recorder,
    private readonly ask: Ask,
    private readonly clock: Clock,
  ) {
    recorder.onExamined((examined) => {
      this.look();
      this.watchReclearing(examined);
    });
  }

  stop(): void {
    for (const cancel of this.timers) cancel();
  }

  private after(delayMs: number, action: () => void): Cancel {
    const cancel = this.clock.after(delayMs, () => (this.timers.delete(cancel), action()));
    this.timers.add(cancel);
    return () => (this.timers.delete(cancel), cancel());
  }

  private look(): void {
    const { memory, network } = this.recorder.railway;
    for (const [signal, run] of this.runs) {
      if (memory.automation.has(signal)) continue;
      run.waiting?.cancel();
      this.runs.delete(signal);
    }
    for (const [signal, { what, route: id = '' }] of memory.automation) {
      if (what !== 'fleeting') continue;
      const route = network.findOf('route', id);
      const run = this.runs.get(signal) ?? { used: false, asking: false };
      this.runs.set(signal, run);
      const objection = route ? fleetingObjection(route, this.recorder.railway) : 'Its route has gone';
      if (objection) this.end(signal, objection);
      else if (route && !run.asking) this.follow(route, run);
    }
  }

  private follow(route: RouteDef, run: Run): void {
    const { railway } = this.recorder;
    const { timing } = railway.site;
    const state = (id: string) => stateOf(railway, 'track', id);
    const wait = (why: string | undefined, forMs = 0, action?: () => void): void => {
      if (run.waiting?.why === why) return;
      run.waiting?.cancel();
      run.waiting = why && action ? { why, cancel: this.after(forMs, action) } : undefined;
    };
    run.used ||= state(route.tracks[0] ?? '')?.occupied === true;
    if (stateOf(railway, 'route', route.id)?.set || railway.view(route.id)?.pending.includes('route.set')) {
      // A route that is still set with nothing on it had no train, but a flicker.
      const unused = run.used && route.tracks.every((id) => state(id)?.occupied === false);
      return wait(unused ? 'flicker' : undefined, timing.transitionMs, () =>
        Object.assign(run, { used: false, waiting: undefined }),
      );
    }
    // The train's track may be reported by another station, a moment later.
    if (!run.used)
      return wait('no train', timing.transitionMs, () =>
        this.end(route.entrance, `Route ${route.id} was released with no train`),
      );
    const rival = conflictsOf(route, railway.network).find(({ id }) => stateOf(railway, 'route', id)?.set);
    if (rival) return this.end(route.entrance, `Conflicting route ${rival.id} was set`);
    // Until its train has gone, a request would only be refused, or hold the signal's route over a train that had stopped.
    const inUse = (id: string): boolean => state(id)?.locking === 'route';
    if (route.tracks.some(inUse) || state(route.tracks[0] ?? '')?.occupied) return wait(undefined);
    const request = (): void => void this.request(route, run);
    if (!routeUnavailable(route, railway)) wait('free', 0, request);
    else if (route.overlap.some((id) => inUse(id) && state(id)?.occupied)) wait(undefined);
    else wait('unavailable', timing.commandMs, request);
  }

  private async request({ id, entrance }: RouteDef, run: Run): Promise<void> {
    Object.assign(run, { asking: true, used: false, waiting: undefined });
    const { status, reason } = await this.ask({ name: 'route.set', target: id, user, from: 'automation' });
    run.asking = false;
    if (this.runs.get(entrance) !== run) return;
    if (status === 'confirmed') this.look();
    else this.end(entrance, `Its request for route ${id} ${status === 'failed' ? 'failed' : 'was refused'}. ${reason}`);
  }

  private end(signal: string, because: string): void {
    this.recorder.record({ type: 'automation', object: signal, what: 'fleeting', on: false, by: user.name, because });
    this.announce(signal, `Signal ${signal} is no longer fleeting. ${because}`);
  }

  private announce(signal: string, message: string): void {
    const advice = 'Its route will not be set for the next train.';
    this.recorder.alarms.announce(keyOf(signal, 'fleeting'), { object: signal, priority: 'medium', message, advice }, [
      'signaller',
    ]);
  }

  /** The interlocking knows nothing of a block that Signaldesk holds, and would resume after one of its own. */
  private watchReclearing(examined: readonly ObjectDef[]): void {
    const { railway } = this.recorder;
    for (const def of examined) {
      const signal = def.kind === 'route' ? def.entrance : def.id;
      const state = stateOf(railway, 'signal', signal);
      if (state && !state.reclearing) this.reclearing.delete(signal);
      const route =
        state?.reclearing && railway.network.routesFrom(signal).find(({ id }) => stateOf(railway, 'route', id)?.set);
      if (route && this.reclearing.get(signal)?.route !== route) this.reclearing.set(signal, { route });
    }
    for (const [signal, known] of this.reclearing) {
      const block = !known.asked && stateOf(railway, 'signal', signal) && blockOnRoute(known.route, railway);
      if (!block || railway.view(signal)?.pending.includes('reclear.off')) continue;
      known.asked = true;
      this.after(0, () => {
        void this.ask({ name: 'reclear.off', target: signal, user, from: 'automation' }).then(({ status, reason }) => {
          if (status === 'confirmed') return this.announce(signal, `Signal ${signal} is off auto re-clear. ${block}`);
          const message = `Signal ${signal} could NOT be taken off auto re-clear. ${reason}`;
          const advice = 'It may clear again, in spite of the block. Take it off yourself.';
          this.recorder.alarms.announce(keyOf(signal, 'fleeting'), {
            object: signal,
            priority: 'high',
            message,
            advice,
          });
        });
      });
    }
  }
}
