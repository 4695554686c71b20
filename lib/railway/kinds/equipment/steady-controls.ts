import type { SteadyControlSpec } from '../../steady/steady-control';
import { positionNames } from './override-switch';
import type { Levels } from './types/type';

/** Whether the interlocking has given a release. Where no bit says so, one that is not locked must have been. */
export const isReleased = ({ released, locked }: Levels): boolean => released ?? locked === false;

export const release: SteadyControlSpec<'equipment'> = {
  positions: { released: ['release'], locked: ['lock'] },
  rest: 'locked',
  // A frame that is merely not locked may be faulty, or waiting to be put back, so only a release bit can imply a release.
  allowed({ state, wanted }) {
    if (!state || state.condition === 'changing' || state.condition === 'invalid') return undefined;
    const { released, locked } = state.levels;
    if (released) return wanted === 'locked' ? undefined : ['released'];
    return locked || released === false ? ['locked'] : undefined;
  },
  protects: () => false,
  permissive: 'released',
  inferred: true,
};

export const overrideSwitch: SteadyControlSpec<'equipment'> = {
  positions: Object.fromEntries(positionNames.map((name) => [name, [name]])),
  rest: 'normal',
  // While the local switch is operated, AUTO says nothing of ours.
  allowed({ state }) {
    const [position, other] = positionNames.filter((name) => state?.levels[name]);
    return !position || other || (position === 'auto' && state?.levels.local) ? undefined : [position];
  },
  protects: (position) => position === 'signalsOn',
  permissive: 'auto',
  inferred: true,
};
