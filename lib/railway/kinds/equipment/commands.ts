import { isHeldShunt } from '../../../model/objects';
import type { EquipmentDef, EquipmentTypeName } from '../../../model/objects';
import type { Command } from '../../commands/command';
import { nameOf, stateOf, titleOf } from '../../picture';
import type { Picture } from '../../picture';
import { isReleased } from './steady-controls';
import type { Levels } from './types/type';

const levelsOf = ({ id }: EquipmentDef, picture: Picture): Levels => stateOf(picture, 'equipment', id)?.levels ?? {};

interface Button extends Pick<Command<'equipment'>, 'name' | 'label' | 'word' | 'protective'> {
  type: EquipmentTypeName;
  control: string;
  /** Whether its indications show what the command asks for, and that in words. */
  done: (levels: Levels) => boolean;
  result: string;
  consequence?: string;
}

/** One pulse, confirmed by an indication. */
const button = ({ type, control, done, result, consequence, ...naming }: Button): Command<'equipment'> => ({
  ...naming,
  kinds: ['equipment'],
  appliesTo: (def) => def.type === type && !isHeldShunt(def),
  consequence: consequence === undefined ? undefined : () => consequence,
  refusal: (def, picture) => (done(levelsOf(def, picture)) ? `${titleOf(def)} is already ${result}` : undefined),
  drive: () => ({ pulse: [control] }),
  progress: (def, picture) =>
    done(levelsOf(def, picture))
      ? { done: `${titleOf(def)} is ${result}` }
      : { waitingFor: `The interlocking did not show ${nameOf(def)} as ${result}`, limit: 'commandMs' },
});

const isRelease = ({ type }: EquipmentDef): boolean =>
  ['groundFrame', 'releasingSwitch', 'xyzSwitch', 'switchlock'].includes(type);

const give: Command<'equipment'> = {
  name: 'release.give',
  kinds: ['equipment'],
  appliesTo: isRelease,
  label: 'Give the release',
  word: 'release',
  consequence: () => 'Its points can then be moved on the ground. Make sure that no train is approaching them.',
  refusal(def, picture) {
    const levels = levelsOf(def, picture);
    if (isReleased(levels)) return `${titleOf(def)} is already released`;
    const route = def.tracks.find((id) => stateOf(picture, 'track', id)?.locking === 'route');
    if (route) return `Track ${route} is route locked`;
    return levels.free === false ? `${titleOf(def)} is not free to be released` : undefined;
  },
  drive: ({ pulsesOnly }) =>
    pulsesOnly ? { pulse: ['release'], cutShort: ['lock'] } : { steady: { name: 'release', position: 'released' } },
  progress: (def, picture) =>
    isReleased(levelsOf(def, picture))
      ? { done: `${titleOf(def)} is released` }
      : {
          waitingFor: `The interlocking did not release ${nameOf(def)}${def.pulsesOnly ? '' : '. The request stands until you withdraw the release'}`,
          limit: 'commandMs',
        },
};

/** Never refused for being locked already: a request that the interlocking did not meet must still be withdrawn. */
const withdraw: Command<'equipment'> = {
  name: 'release.withdraw',
  kinds: ['equipment'],
  appliesTo: isRelease,
  label: 'Withdraw the release',
  word: 'lock',
  protective: true,
  overtakes: ['release.give'],
  refusal: () => undefined,
  drive: ({ pulsesOnly }) =>
    pulsesOnly ? { pulse: ['lock'], cutShort: ['release'] } : { steady: { name: 'release', position: 'locked' } },
  progress(def, picture) {
    const { locked, released } = levelsOf(def, picture);
    if (locked) return { done: `${titleOf(def)} is locked` };
    if (released === false)
      return { done: `The release of ${nameOf(def)} is withdrawn. It is not locked until it is restored to normal` };
    return { waitingFor: `${titleOf(def)} is not locked. It may not have been restored to normal`, limit: 'commandMs' };
  },
};

const activeProcessor = ({ primaryActive, secondaryActive }: Levels): string | undefined =>
  primaryActive === secondaryActive ? undefined : primaryActive ? 'primary' : 'secondary';

const changeover: Command<'equipment'> = {
  name: 'processor.changeover',
  kinds: ['equipment'],
  appliesTo: ({ type }) => type === 'westrace',
  maintainers: true,
  label: 'Request processor changeover',
  word: 'changeover',
  consequence: () => 'The interlocking will change to its other processor module. Make sure that the other is healthy.',
  refusal: (def, picture) =>
    activeProcessor(levelsOf(def, picture)) ? undefined : `${titleOf(def)} does not show which processor is active`,
  drive: (def, picture) => ({ pulse: ['changeover'], from: activeProcessor(levelsOf(def, picture)) }),
  progress(def, picture, { from }) {
    const active = activeProcessor(levelsOf(def, picture));
    return active && active !== from
      ? { done: `${titleOf(def)} is on its ${active} processor` }
      : { waitingFor: `${titleOf(def)} did not change processor`, limit: 'pointsMs' };
  },
};

export const equipmentCommands = [
  give,
  withdraw,
  changeover,
  button({
    name: 'direction.override',
    type: 'directionOverride',
    control: 'set',
    label: 'Override direction',
    word: 'override',
    done: ({ timing, overridden }) => timing === true || overridden === true,
    result: 'in operation',
    consequence:
      'When its timer runs out, the direction of the section is released. Make sure that the section is empty.',
  }),
  button({
    name: 'dual.accept',
    type: 'dualControl',
    control: 'accept',
    label: 'Accept',
    word: 'accept',
    done: ({ accepted }) => accepted === true,
    result: 'accepted',
  }),
  button({
    name: 'dual.cancel',
    type: 'dualControl',
    control: 'cancel',
    label: 'Cancel acceptance',
    word: 'cancel',
    protective: true,
    done: ({ accepted }) => accepted === false,
    result: 'cancelled',
  }),
  button({
    name: 'shunt.request',
    type: 'emergencyShunt',
    control: 'request',
    label: 'Request',
    word: 'request',
    done: ({ enabled }) => enabled === true,
    result: 'enabled',
    consequence: 'A shunt signal can then clear without its usual track conditions. Make sure that the move is safe.',
  }),
  button({
    name: 'highLoad.test',
    type: 'highLoad',
    control: 'test',
    label: 'Test',
    word: 'test',
    done: ({ noAlarm }) => noAlarm === false,
    result: 'in alarm',
    consequence: 'It will go into alarm, which may put signals to stop, until you cancel it.',
  }),
  button({
    name: 'highLoad.cancel',
    type: 'highLoad',
    control: 'cancel',
    label: 'Cancel alarm',
    word: 'cancel',
    done: ({ noAlarm }) => noAlarm === true,
    result: 'clear',
    consequence:
      'Any protection that it gives will end. Make sure that no train with a high load is still to be stopped.',
  }),
  button({
    name: 'nonStopping.enable',
    type: 'nonStopping',
    control: 'enable',
    label: 'Enable',
    word: 'on',
    done: ({ enabled }) => enabled === true,
    result: 'enabled',
  }),
  button({
    name: 'nonStopping.disable',
    type: 'nonStopping',
    control: 'disable',
    label: 'Disable',
    word: 'off',
    done: ({ enabled }) => enabled === false,
    result: 'disabled',
  }),
  button({
    name: 'sequence.reset',
    type: 'trackSequence',
    control: 'reset',
    label: 'Reset',
    word: 'reset',
    done: ({ alarm }) => alarm === false,
    result: 'clear',
    consequence:
      'This resets every track sequence alarm that shares its control. Make sure that you know where every train is.',
  }),
];
