import type { Command } from '../../commands/command';
import { stateOf } from '../../picture';
import { stopRefusal } from '../../rules';
import { blockedBecause } from '../route/availability';

interface Switch extends Pick<Command<'signal'>, 'name' | 'label' | 'word' | 'protective' | 'consequence'> {
  control: string;
  /** The control that undoes it. */
  opposite: string;
  field: 'replaced' | 'reclearing';
  level: boolean;
  result: string;
}

const switchCommand = ({ control, opposite, field, level, result, ...naming }: Switch): Command<'signal'> => ({
  ...naming,
  kinds: ['signal'],
  appliesTo: ({ controls }) => controls.includes(control),
  overtakes: naming.protective ? ['signal.restore', 'reclear.on'] : undefined,
  refusal(def, picture) {
    const undoing = naming.protective && picture.view(def.id)?.pending.length;
    if (stateOf(picture, 'signal', def.id)?.[field] === level && !undoing)
      return `Signal ${def.id} is already ${result}`;
    if (control === 'reclearOn' && stateOf(picture, 'signal', def.id)?.fleeting) return `Signal ${def.id} is fleeting`;
    return naming.protective ? undefined : (blockedBecause(def, picture) ?? stopRefusal(def.interlocking, picture));
  },
  drive: () => ({ pulse: [control], cutShort: [opposite] }),
  progress({ id }, picture) {
    const state = stateOf(picture, 'signal', id);
    if (state?.[field] !== level)
      return { waitingFor: `The interlocking did not show signal ${id} as ${result}`, limit: 'commandMs' };
    if (state.replaced && state.aspect !== 'stop')
      return { waitingFor: `Signal ${id} is replaced, but is not shown at stop`, limit: 'commandMs' };
    return { done: `Signal ${id} is ${result}` };
  },
});

export const signalCommands = [
  switchCommand({
    name: 'signal.replace',
    label: 'Replace to stop',
    word: 'replace',
    protective: true,
    control: 'replace',
    opposite: 'restore',
    field: 'replaced',
    level: true,
    result: 'replaced to stop',
  }),
  switchCommand({
    name: 'signal.restore',
    label: 'Restore to automatic',
    word: 'auto',
    control: 'restore',
    opposite: 'replace',
    field: 'replaced',
    level: false,
    result: 'working automatically',
    consequence: () =>
      'It will clear as soon as the line ahead is clear. Make sure that it no longer protects anything.',
  }),
  switchCommand({
    name: 'reclear.on',
    label: 'Auto re-clear on',
    word: 'reclear',
    control: 'reclearOn',
    opposite: 'reclearOff',
    field: 'reclearing',
    level: true,
    result: 'on auto re-clear',
  }),
  switchCommand({
    name: 'reclear.off',
    label: 'Auto re-clear off',
    word: 'unreclear',
    protective: true,
    control: 'reclearOff',
    opposite: 'reclearOn',
    field: 'reclearing',
    level: false,
    result: 'off auto re-clear',
  }),
];
