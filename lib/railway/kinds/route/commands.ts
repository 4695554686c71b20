import type { RouteDef } from '../../../model/objects';
import type { Command } from '../../commands/command';
import { stateOf } from '../../picture';
import type { Picture } from '../../picture';
import { routeUnavailable } from './availability';

const ringInUse = ({ ring }: RouteDef, picture: Picture): boolean =>
  ring !== undefined && stateOf(picture, 'equipment', ring)?.levels.inUse === true;

/** Not shown as set, but with something to cancel: fleeting between trains, or a call whose points are undetected. */
export function isLatent({ id, entrance }: RouteDef, picture: Picture): boolean {
  const anySet = picture.network.routesFrom(entrance).some((route) => stateOf(picture, 'route', route.id)?.set);
  return (
    !anySet && (stateOf(picture, 'signal', entrance)?.fleeting === id || stateOf(picture, 'route', id)?.called === true)
  );
}

const set: Command<'route'> = {
  name: 'route.set',
  kinds: ['route'],
  label: 'Set route',
  word: 'set',
  refusal: routeUnavailable,
  drive(def) {
    if (def.emulated) return { pulse: ['call'], cutShort: ['cancel'] };
    if (def.ring === undefined) return { pulse: ['request'], cutShort: ['cancel'] };
    // If the ring had missed the entrance, it would take the exit's button as the start of another route.
    const unready = `Ring circuit ${def.ring} did not take the entrance, so the exit was not sent`;
    return {
      pulse: ['commence'],
      cutShort: ['cancel'],
      second: { pulse: ['finish'], ready: (picture) => ringInUse(def, picture), unready },
    };
  },
  progress(def, picture) {
    if (!stateOf(picture, 'route', def.id)?.set) {
      // Where no bit says that a route is set, it shows as set only once its points have moved.
      if (
        stateOf(picture, 'track', def.tracks[0] ?? '')?.locking === 'route' &&
        def.points.some(({ id }) => stateOf(picture, 'points', id)?.lie === 'undetected')
      ) {
        return {
          waitingFor: `Route ${def.id} is not shown as set, and its points are not all detected`,
          limit: 'pointsMs',
        };
      }
      const why = picture.view(def.id)?.integrity === 'ok' && routeUnavailable(def, picture);
      return { waitingFor: `The interlocking did not set route ${def.id}${why ? `. ${why}` : ''}`, limit: 'commandMs' };
    }
    const late = def.points.find(({ id, lie }) => stateOf(picture, 'points', id)?.lie !== lie);
    if (!late) return { done: `Route ${def.id} set` };
    return {
      waitingFor: `Route ${def.id} is locked, but ${late.id} points are not detected ${late.lie}`,
      limit: 'pointsMs',
    };
  },
};

const cancel: Command<'route'> = {
  name: 'route.cancel',
  kinds: ['route'],
  label: 'Cancel route',
  word: 'cancel',
  protective: true,
  overtakes: ['route.set'],
  refusal(def, picture) {
    const setting = ({ id }: RouteDef): boolean => picture.view(id)?.pending.includes('route.set') === true;
    const inUse = (route: RouteDef): boolean => stateOf(picture, 'route', route.id)?.set !== false || setting(route);
    // A ring that was left waiting is freed by its entrance's cancel, which would also cancel any other route from there.
    const abandoned =
      ringInUse(def, picture) &&
      !picture.network.routesFrom(def.entrance).some(inUse) &&
      !picture.network.all('route').some((route) => route.ring === def.ring && setting(route));
    return inUse(def) || abandoned || isLatent(def, picture) ? undefined : `Route ${def.id} is not set`;
  },
  drive: () => ({ pulse: ['cancel'], cutShort: ['request', 'commence', 'finish', 'call'] }),
  progress({ id, entrance }, picture) {
    const state = stateOf(picture, 'route', id);
    if (state?.set === false && !state.called) return { done: `Route ${id} cancelled` };
    const signal = stateOf(picture, 'signal', entrance);
    if (signal?.aspect === 'stop' && signal.approachLocked) {
      return { done: `Signal ${entrance} is at stop and approach locked: route ${id} is held until that releases` };
    }
    if (signal?.aspect === 'stop' && signal.approachLocked === null) {
      return {
        waitingFor: `Route ${id} is still set. Signal ${entrance} is at stop and may be approach locked, which is not indicated`,
        limit: 'commandMs',
      };
    }
    return { waitingFor: `The interlocking did not cancel route ${id}`, limit: 'commandMs' };
  },
};

export const routeCommands = [set, cancel];
