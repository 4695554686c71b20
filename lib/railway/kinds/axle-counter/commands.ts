import { stateOf } from '../../picture';
import type { Command } from '../../commands/command';

interface Switch extends Pick<Command<'axleCounter'>, 'name' | 'label' | 'word' | 'consequence'> {
  control: 'sweep' | 'ure';
  position: 'applied' | 'normal' | 'enabled' | 'disabled';
  /** What has happened once it is confirmed. */
  result: string;
}

const titles = { sweep: 'Sweep', ure: 'URE' };

function switchCommand({ control, position, result, ...naming }: Switch): Command<'axleCounter'> {
  const title = titles[control];
  return {
    ...naming,
    kinds: ['axleCounter'],
    refusal({ id, track }, picture) {
      const state = stateOf(picture, 'axleCounter', id);
      if (state?.[control] === 'undefined') return `${title} indications for ${track} are undefined`;
      if (state?.[control] === position) return `${title} is already ${position} on ${track}`;
      return state?.[`${control}Free`] ? undefined : `${title} is not free to change on ${track}`;
    },
    drive: () => ({ steady: { name: control, position } }),
    progress: ({ id, track }, picture) =>
      stateOf(picture, 'axleCounter', id)?.[control] === position
        ? { done: `${title} ${result} ${track}` }
        : { waitingFor: `The interlocking did not indicate ${title} ${position} on ${track}`, limit: 'commandMs' },
  };
}

const prepare: Command<'axleCounter'> = {
  name: 'reset.prepare',
  kinds: ['axleCounter'],
  label: 'Preparatory reset',
  word: 'reset',
  consequence: () =>
    'Its count goes to zero. The section stays occupied until a sweep train has passed through. Make sure that it is empty.',
  refusal({ id, track }, picture) {
    const state = stateOf(picture, 'axleCounter', id);
    if (state?.awaitingSweep || state?.resetAccepted) return `${track} has been reset, and is awaiting its sweep train`;
    if (!state?.resetAvailable) return `No preparatory reset is available on ${track}`;
    if (state.sweep === 'undefined') return `Sweep indications for ${track} are undefined`;
    return state.sweep === 'normal' ? `Apply sweep to ${track} first` : undefined;
  },
  drive: () => ({ pulse: ['resetR', 'resetN'] }),
  progress({ id, track }, picture) {
    const state = stateOf(picture, 'axleCounter', id);
    if (state?.resetAccepted) return { done: `Preparatory reset accepted on ${track}` };
    const yet = state?.awaitingSweep ? ', although it shows awaiting sweep' : '';
    return {
      waitingFor: `No acceptance of the reset was seen from ${track}${yet}. It was not sent again`,
      limit: 'commandMs',
    };
  },
};

/** The specification lists its bits and gives it no meaning, so what it does is the interlocking designer's affair. */
const spare: Command<'axleCounter'> = {
  ...prepare,
  name: 'reset.spare',
  appliesTo: ({ controls }) => controls.includes('spareR'),
  label: 'Spare reset',
  word: 'sparereset',
  consequence: () => 'What this reset does depends on the interlocking. Make sure that the section is empty.',
  refusal: ({ id, track }, picture) =>
    stateOf(picture, 'axleCounter', id)?.resetAccepted ? `${track} has only just accepted a reset` : undefined,
  drive: () => ({ pulse: ['spareR', 'spareN'] }),
  progress(def, ...rest) {
    const progress = prepare.progress(def, ...rest);
    return 'done' in progress ? { done: `Spare reset accepted on ${def.track}` } : progress;
  },
};

export const axleCounterCommands = [
  switchCommand({
    name: 'sweep.apply',
    label: 'Apply sweep',
    word: 'sweep',
    control: 'sweep',
    position: 'applied',
    result: 'applied to',
  }),
  prepare,
  switchCommand({
    name: 'sweep.remove',
    label: 'Remove sweep',
    word: 'unsweep',
    control: 'sweep',
    position: 'normal',
    result: 'removed from',
    consequence: ({ id }, picture) =>
      stateOf(picture, 'axleCounter', id)?.cleared
        ? 'The section can then show clear. Make sure that the sweep train has left it, complete.'
        : 'NO SWEEP TRAIN HAS BEEN THROUGH. The section will stay occupied, and any preparatory reset may be lost.',
  }),
  switchCommand({
    name: 'ure.enable',
    label: 'Enable URE',
    word: 'ure',
    control: 'ure',
    position: 'enabled',
    result: 'enabled on',
    consequence: () =>
      'A technician can then clear the section at once, with no sweep train. Make sure that it is empty.',
  }),
  switchCommand({
    name: 'ure.remove',
    label: 'Remove URE',
    word: 'unure',
    control: 'ure',
    position: 'disabled',
    result: 'removed from',
  }),
  spare,
];
