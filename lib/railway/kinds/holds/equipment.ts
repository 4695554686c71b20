import type { Levels } from '../../../site/equipment/type';
import { positionNames } from '../../override';
import type { Hold } from './hold';

/** Whether the interlocking has given a release. Where no bit says so, one that is not locked must have been. */
export const isReleased = ({ released, locked }: Levels): boolean => released ?? locked === false;

export const release: Hold<'equipment'> = {
  positions: { released: ['release'], locked: ['lock'] },
  lowIsNeutral: true,
  // A frame that is merely not locked may be faulty, or waiting to be put back, so only a release bit can imply a release.
  adopt({ state, wanted }) {
    if (!state || state.condition === 'changing' || state.condition === 'invalid') return undefined;
    const { released, locked } = state.levels;
    if (released) return wanted === 'locked' ? undefined : 'released';
    return locked || released === false ? 'locked' : undefined;
  },
  // Sending an old release would unlock a frame that has since been locked, or whose release has been withdrawn.
  overrules: ({ state, previous }) =>
    previous === 'released' && (state?.levels.locked === true || state?.levels.released === false),
};

export const overrideSwitch: Hold<'equipment'> = {
  positions: Object.fromEntries(positionNames.map((name) => [name, [name]])),
  lowIsNeutral: true,
  // While the local switch is operated, AUTO says nothing of ours.
  adopt({ state }) {
    const [position, other] = positionNames.filter((name) => state?.levels[name]);
    return other || (position === 'auto' && state?.levels.local) ? undefined : position;
  },
  // SIGNALS ON is protection, and is sent whatever is found.
  overrules: (context) =>
    context.previous !== 'signalsOn' && (overrideSwitch.adopt(context) ?? context.previous) !== context.previous,
};
