import type { SignalDef } from '../../../model/objects';
import { only } from '../../../railway/kinds/kind';
import { isLatent } from '../../../railway/kinds/route/commands';
import { stateOf } from '../../../railway/picture';
import type { Railway } from '../../../railway/railway';
import type { Executor } from '../../../server/core/commands/executor';
import { confirmed } from '../../../server/core/commands/handler';
import type { Ask, Handlers, Request, Result } from '../../../server/core/commands/handler';
import type { Recorder } from '../../../server/core/recorder';
import { pause } from '../../../util/time/clock';
import type { Clock } from '../../../util/time/clock';
import { maySupervise } from '../../../wire/roles';
import { breachesOf, isUnworked, signalsIn, stillOff, stopAids, stopKey } from '../all-stop';
import type { StopStep } from '../all-stop';
import { areaRefusal } from '../control';
import type { AreaView } from '../wire';
import { forArea } from './areas';

const LOOK_MS = 100;

function stepsFor(area: AreaView, railway: Railway, setting: ReadonlySet<string>): StopStep[] {
  const { network } = railway;
  const signals = signalsIn(area, railway);
  return [
    ...stopAids().flatMap((aid) => aid.steps(area, railway)),
    ...signals.flatMap(({ id, controls }) => {
      const state = stateOf(railway, 'signal', id);
      const undoing = (name: string): boolean => railway.view(id)?.pending.includes(name) === true;
      const routes = network.routesFrom(id);
      const set = routes.filter((route) => stateOf(railway, 'route', route.id)?.set || setting.has(route.id));
      const cancelled = set.length > 0 ? set : routes.filter((route) => isLatent(route, railway)).slice(0, 1);
      return [
        ...only(
          (state?.reclearing || undoing('reclear.on')) && 'reclear.off',
          state && controls.includes('replace') && (!state.replaced || undoing('signal.restore')) && 'signal.replace',
        ).map((name): StopStep => [name, id]),
        ...cancelled.map((route): StopStep => ['route.cancel', route.id]),
      ];
    }),
  ];
}

/** All signals in an area to stop. It is a person's act, and the only one of many steps that cancels routes. */
export function allStop(recorder: Recorder, executor: Executor, ask: Ask, clock: Clock): Handlers {
  const { railway } = recorder;

  // The centre is made afresh whenever an area or one of these alarms changes.
  let watched: { centre?: object; areas: AreaView[] } = { areas: [] };
  recorder.onExamined(() => {
    const { centre, memory } = railway;
    if (watched.centre !== centre)
      watched = { centre, areas: centre.areas.filter(({ id, stopped }) => stopped || memory.alarms.has(stopKey(id))) };
    for (const area of watched.areas) {
      const breaches = breachesOf(area, railway);
      const message = `${area.name} should be held at stop, and is not. ${breaches.join('. ')}`;
      const advice = 'Give "All signals to stop" again, and warn the drivers.';
      const text = { object: null, priority: 'high', message, advice } as const;
      recorder.alarms.set(stopKey(area.id), breaches.length > 0, text, railway.site.timing.commandMs, ['signaller']);
    }
  });

  async function signalsReturn(area: AreaView): Promise<void> {
    for (
      let leftMs = railway.site.timing.transitionMs;
      leftMs > 0 && stillOff(area, railway).length > 0;
      leftMs -= LOOK_MS
    )
      await pause(clock, LOOK_MS);
  }

  async function stop(area: AreaView, { user, from }: Request): Promise<Result> {
    // A request that is withdrawn here may already have arrived, so its route is cancelled too.
    const setting = new Set(
      railway.network.all('route').flatMap(({ id }) => (railway.view(id)?.pending.includes('route.set') ? id : [])),
    );
    const give = (steps: StopStep[]): Promise<Result[]> =>
      Promise.all(
        steps.map(([name, target]) => ask({ name, target, user, from, step: true, automation: 'all signals to stop' })),
      );
    const first = give(stepsFor(area, railway, setting));
    executor.protect(() => recorder.record({ type: 'areaStop', area: area.id, stopped: true, by: user.name }));
    await first;
    const signals = signalsIn(area, railway);
    const unseen = ({ id }: SignalDef): boolean => !stateOf(railway, 'signal', id);
    await signalsReturn(area);
    // Controls can fail with no sign of it.
    const remedies = stopAids().flatMap((aid) => aid.remedies(area, railway));
    await give(remedies);
    if (remedies.length > 0) await signalsReturn(area);
    const latched = stopAids().flatMap((aid) => aid.holding(area, railway));
    const names = (defs: SignalDef[]): string => defs.map(({ id }) => id).join(', ');
    const automatic = signals.filter(isUnworked);
    const breaches = breachesOf({ ...area, stopped: true }, railway);
    const unknown = signals.filter(
      (def) =>
        !isUnworked(def) && unseen(def) && !latched.some(({ interlocking }) => interlocking === def.interlocking),
    );
    const notes = only(
      ...breaches,
      unknown.length > 0 && `NOT known to be at stop: ${names(unknown)}`,
      automatic.length > 0 && `Automatic, and NOT held at stop: ${names(automatic)}`,
      ...latched.map(({ text }) => text),
    );
    const failed = breaches.length + unknown.length > 0;
    const headline = failed
      ? `The desk can set no route in ${area.name}`
      : `All ${automatic.length > 0 ? 'controlled ' : ''}signals in ${area.name} are at stop`;
    return { status: failed ? 'failed' : 'confirmed', reason: [headline, ...notes].join('. ') };
  }

  return {
    // In an emergency, a supervisor does not wait to take the area, nor does anyone if its desk has gone.
    'area.stop': forArea(
      recorder,
      (area, request) =>
        (maySupervise(request.user.role) || area.gone ? undefined : areaRefusal(area, railway, request.user)) ??
        (() => stop(area, request)),
    ),
    'area.resume': forArea(recorder, (area, { user }) => {
      if (!area.stopped) return `${area.name} is not held at stop`;
      return (
        areaRefusal(area, railway, user) ??
        (() => {
          recorder.record({ type: 'areaStop', area: area.id, stopped: false, by: user.name });
          return confirmed(
            `Routes can be set in ${area.name} again. Replaced signals stay at stop until you restore them`,
          );
        })
      );
    }),
  };
}
