import type { RouteDef } from '../../../model/objects';
import { stateOf } from '../../../railway/picture';
import type { Picture } from '../../../railway/picture';
import type { ExtraSteps } from '../../../server/core/commands/flight';
import type { Ask, Request, Result } from '../../../server/core/commands/handler';

/**
 * Entrance-exit working for an interlocking with separate controls. The route's points are keyed and seen to be
 * detected before its signal is called, and their keys go back to centre once the interlocking has them locked.
 */
export function emulation(route: RouteDef, { user, from }: Request, picture: Picture, ask: Ask): ExtraSteps {
  const give = (name: string, target: string): Promise<Result> =>
    ask({ name, target, user, from, step: true, automation: 'entrance-exit emulation' });
  let calls: Promise<(Result & { id: string })[]> = Promise.resolve([]);
  return {
    async before() {
      // Points that lie right are keyed too, so that none restores itself while the others are moving.
      const free = route.points.filter(
        ({ id, lie }) =>
          picture.network.get('points', id).controls.includes(lie) &&
          stateOf(picture, 'points', id)?.keyed !== lie &&
          picture.view(id)?.blocks.length === 0,
      );
      calls = Promise.all(free.map(async ({ id, lie }) => ({ ...(await give(`points.${lie}`, id)), id })));
      return (await calls).find(({ status }) => status !== 'confirmed')?.reason;
    },
    objection() {
      const astray = route.points.find(({ id, lie }) => stateOf(picture, 'points', id)?.lie !== lie);
      return astray && `${astray.id} points are not detected ${astray.lie}`;
    },
    async after() {
      // A key that the signaller has since turned the other way is theirs.
      const ours = (await calls).filter(({ id, status }) => {
        const keyed = stateOf(picture, 'points', id)?.keyed;
        return status !== 'refused' && (!keyed || route.points.some((each) => each.id === id && each.lie === keyed));
      });
      const left = await Promise.all(
        ours.map(async ({ id }) => ((await give('points.centre', id)).status === 'confirmed' ? [] : id)),
      );
      return left.flat().length > 0 ? `. ${left.flat().join(', ')} points may still be keyed` : '';
    },
  };
}
