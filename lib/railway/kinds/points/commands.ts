import { blockedBecause } from '../route/availability';
import { lockedBy } from './key';
import { stateOf } from '../../picture';
import type { Command } from '../../commands/command';

const positions = ['normal', 'centre', 'reverse'] as const;

const key = (position: (typeof positions)[number]): Command<'points'> => ({
  name: `points.${position}`,
  kinds: ['points'],
  label: `Key ${position}`,
  word: position,
  overtakes: positions.filter((other) => other !== position).map((other) => `points.${other}`),
  refusal(def, picture) {
    const state = stateOf(picture, 'points', def.id);
    if (state?.keyed === position) return `${def.id} points are already keyed ${position}`;
    // Keying points where they already lie moves nothing, and only adds protection.
    if (state?.lie === position) return undefined;
    const blocked = blockedBecause(def, picture);
    if (blocked || position === 'centre') return blocked;
    // With separate controls, the signal's call would then set whichever route the points had been moved to.
    const calling = picture.network
      .routesOver(def.id)
      .find(
        ({ id, emulated, points }) =>
          emulated &&
          picture.view(id)?.pending.includes('route.set') &&
          points.some((each) => each.id === def.id && each.lie !== position),
      );
    if (calling) return `${def.id} points are being called for route ${calling.id}`;
    // A key that stood until they were restored would move them under the maintainer's hands.
    if (state?.isolated) return `${def.id} points are isolated for maintenance`;
    if (!state?.locked) return undefined;
    const by = lockedBy(def, picture);
    return by
      ? `${def.id} points are locked by ${by}`
      : state.keyed === 'centre'
        ? `${def.id} points are locked`
        : undefined;
  },
  drive: () => ({ steady: { name: 'key', position } }),
  progress({ id }, picture) {
    if (position === 'centre' || stateOf(picture, 'points', id)?.lie === position)
      return { done: `${id} points keyed ${position}` };
    return { waitingFor: `${id} points are keyed ${position} but not detected ${position}`, limit: 'pointsMs' };
  },
});

export const pointsCommands = positions.map(key);
