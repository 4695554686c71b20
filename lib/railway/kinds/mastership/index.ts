import { must } from '../../../util/collections';
import type { SideView } from '../../../wire/states';
import { only } from '../kind';
import type { Kind } from '../kind';

export function describeSide({ status, faults, refusals, stoppedHeartbeats }: SideView): string {
  const troubles = [...faults, ...refusals, ...stoppedHeartbeats.map((name) => `heartbeat ${name} has stopped`)];
  return `${status === 'up' ? 'working' : status}${troubles.length > 0 ? ` (${troubles.join('; ')})` : ''}`;
}

/** It has no bits: its state is what the link's supervision reports, and its alarms are the link's. */
export const mastership: Kind<'mastership'> = {
  indications: () => ({}),
  controls: () => ({}),
  state: ({ def, sidesOf }) => must(sidesOf(def.link), 'sides'),
  alarms: () => [],
  holds: {},
  describe: ({ master, overlap, sides, disagreeing }) =>
    only(
      `Side ${master} is master`,
      overlap && 'Both sides are driven during the overlap',
      ...sides.map((side) => `Side ${side.side} ${describeSide(side)}`),
      disagreeing.length > 0 && `The sides disagree on ${disagreeing.join(', ')}`,
    ),
};
