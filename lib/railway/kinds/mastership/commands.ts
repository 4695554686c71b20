import type { Command } from '../../commands/command';
import { stateOf } from '../../picture';
import { describeSide } from './sides';

/** Each side has a command of its own, so that two people asking at once cannot undo each other. */
const makeMaster = (side: 'A' | 'B'): Command<'mastership'> => ({
  name: `mastership.${side.toLowerCase()}`,
  kinds: ['mastership'],
  maintainers: true,
  label: `Make side ${side} master`,
  word: side.toLowerCase(),
  consequence: ({ link }) =>
    `Link ${link} will be worked through side ${side}. Nothing on the railway moves. Make sure that nobody is working on that side.`,
  refusal({ id }, picture) {
    const state = stateOf(picture, 'mastership', id);
    const own = state?.sides.find((each) => each.side === side);
    if (state?.master === side) return `Side ${side} is already master`;
    return own?.status === 'failed' || own?.status === 'starting' ? `Side ${side} is ${describeSide(own)}` : undefined;
  },
  drive: () => ({ master: side }),
  progress({ id, link }, picture) {
    const state = stateOf(picture, 'mastership', id);
    return state?.master === side && !state.takingOver
      ? { done: `Side ${side} is master of link ${link}` }
      : { waitingFor: `Side ${side} did not take over link ${link}`, limit: 'pointsMs' };
  },
});

export const mastershipCommands = [makeMaster('A'), makeMaster('B')];
