import { routeUnavailable } from '../availability';
import { stateOf } from '../picture';
import type { Command } from './command';

const set: Command<'route'> = {
  name: 'route.set',
  kinds: ['route'],
  label: 'Set route',
  word: 'set',
  refusal: routeUnavailable,
  drive: () => ({ pulse: ['request'], cutShort: ['cancel'] }),
  progress(def, picture) {
    if (!stateOf(picture, 'route', def.id)?.set) {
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
  overtakes: ['route.set', 'block.apply', 'block.remove'],
  refusal: ({ id }, picture) =>
    stateOf(picture, 'route', id)?.set || picture.view(id)?.pending.includes('route.set')
      ? undefined
      : `Route ${id} is not set`,
  drive: () => ({ pulse: ['cancel'], cutShort: ['request'] }),
  progress({ id, entrance }, picture) {
    if (stateOf(picture, 'route', id)?.set === false) return { done: `Route ${id} cancelled` };
    const signal = stateOf(picture, 'signal', entrance);
    if (signal?.aspect === 'stop' && signal.approachLocked) {
      return { done: `Signal ${entrance} is at stop and approach locked: route ${id} is held until that releases` };
    }
    return { waitingFor: `The interlocking did not cancel route ${id}`, limit: 'commandMs' };
  },
};

export const routeCommands = [set, cancel];
