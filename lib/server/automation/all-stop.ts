import { areaRefusal } from '../../railway/areas';
import { isLatent } from '../../railway/commands/routes';
import { only } from '../../railway/kinds/kind';
import { overridesIn, provedAt } from '../../railway/override';
import { stateOf } from '../../railway/picture';
import type { Railway } from '../../railway/railway';
import { isFixed } from '../../site/model';
import type { SignalDef } from '../../site/model';
import type { Clock } from '../../time/clock';
import type { AreaView } from '../../wire/centre';
import { maySupervise } from '../../wire/roles';
import { forArea } from '../areas';
import { confirmed } from '../dispatcher';
import type { Ask, Handlers, Request, Result } from '../dispatcher';
import type { Executor } from '../executor';
import type { Recorder } from '../recorder';

const LOOK_MS = 100;

const signalsIn = ({ interlockings }: AreaView, { network }: Railway): SignalDef[] =>
  network
    .all('signal')
    .filter(
      (def) => interlockings.includes(def.interlocking) && !isFixed(def) && !(def.type === 'automatic' && def.repeater),
    );
const isUnworked = ({ type, controls }: SignalDef): boolean => type === 'automatic' && !controls.includes('replace');

/** Each command that it takes, as a name and a target. */
function stepsFor(area: AreaView, railway: Railway, setting: ReadonlySet<string>): [string, string][] {
  const { network } = railway;
  const signals = signalsIn(area, railway);
  // Cancellations do not reach an interlocking that is in override, or whose link has failed.
  const overrides = overridesIn(network).filter((def) => {
    const unseen = signals.some(
      ({ id, interlocking }) => interlocking === def.serves && !stateOf(railway, 'signal', id),
    );
    const position = provedAt(def, railway);
    return area.interlockings.includes(def.interlocking) && position !== 'signalsOn' && (unseen || position === 'auto');
  });
  return [
    ...overrides.map(({ id }): [string, string] => ['override.signalsOn', id]),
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
        ).map((name): [string, string] => [name, id]),
        ...cancelled.map((route): [string, string] => ['route.cancel', route.id]),
      ];
    }),
  ];
}

/** All signals in an area to stop. It is a person's act, and the only one of many steps that cancels routes. */
export function allStop(recorder: Recorder, executor: Executor, ask: Ask, clock: Clock): Handlers {
  const { railway } = recorder;

  async function stop(area: AreaView, { user, from }: Request): Promise<Result> {
    // A request that is withdrawn here may already have arrived, so its route is cancelled too.
    const setting = new Set(
      railway.network.all('route').flatMap(({ id }) => (railway.view(id)?.pending.includes('route.set') ? id : [])),
    );
    const give = (steps: [string, string][]): Promise<Result[]> =>
      Promise.all(
        steps.map(([name, target]) => ask({ name, target, user, from, step: true, automation: 'all signals to stop' })),
      );
    const first = give(stepsFor(area, railway, setting));
    executor.protect(() => recorder.record({ type: 'areaStop', area: area.id, stopped: true, by: user.name }));
    await first;
    const signals = signalsIn(area, railway);
    const notAtStop = (): SignalDef[] => signals.filter(({ id }) => stateOf(railway, 'signal', id)?.aspect !== 'stop');
    const unseen = ({ id }: SignalDef): boolean => !stateOf(railway, 'signal', id);
    for (
      let leftMs = railway.site.timing.transitionMs;
      leftMs > 0 && notAtStop().some((def) => !isUnworked(def) && !unseen(def));
      leftMs -= LOOK_MS
    )
      await new Promise<void>((resolve) => clock.after(LOOK_MS, resolve));
    const latched = overridesIn(railway.network).filter(
      (def) => area.interlockings.includes(def.interlocking) && provedAt(def, railway) === 'signalsOn',
    );
    const names = (defs: SignalDef[]): string => defs.map(({ id }) => id).join(', ');
    const automatic = signals.filter(isUnworked);
    const off = notAtStop().filter((def) => !isUnworked(def) && !unseen(def));
    const unknown = signals.filter(
      (def) => !isUnworked(def) && unseen(def) && !latched.some(({ serves }) => serves === def.interlocking),
    );
    const notes = only(
      off.length > 0 && `NOT at stop: ${names(off)}`,
      unknown.length > 0 && `NOT known to be at stop: ${names(unknown)}`,
      automatic.length > 0 && `Automatic, and NOT held at stop: ${names(automatic)}`,
      ...latched.map(({ id }) => `Override ${id} proves SIGNALS ON`),
    );
    const failed = off.length + unknown.length > 0;
    const headline = failed
      ? `No route can be set in ${area.name}`
      : `All ${automatic.length > 0 ? 'controlled ' : ''}signals in ${area.name} are at stop`;
    return { status: failed ? 'failed' : 'confirmed', reason: [headline, ...notes].join('. ') };
  }

  return {
    // In an emergency, a supervisor does not wait to take the area.
    'area.stop': forArea(
      recorder,
      (area, request) =>
        (maySupervise(request.user.role) ? undefined : areaRefusal(area, railway, request.user)) ??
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
