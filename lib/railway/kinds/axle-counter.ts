/** The reset functions of an axle counter section. Its occupancy belongs to its track. */
import type { States } from '../../wire/states';
import { sweep, sweepOf, ure, ureOf } from './holds/axle-counter';
import { only } from './kind';
import type { AlarmSpec, Bits, Functions, Kind } from './kind';

const indications: Functions = {
  cleared: { meaning: 'The counter has cleared', says: ['Counter clear', 'Counter occupied'], group: 'sweep' },
  awaitingSweep: { meaning: 'Waiting for a sweep train', says: ['Awaiting sweep'], group: 'reset' },
  resetAvailable: { meaning: 'A preparatory reset is possible', group: 'reset' },
  resetAccepted: {
    meaning: 'A preparatory reset was accepted (high for 1 s)',
    says: ['Reset accepted'],
    group: 'reset',
  },
  sweepApplied: { meaning: 'Sweep applied', says: ['Sweep applied'], group: 'sweep' },
  sweepNormal: { meaning: 'No sweep applied', says: ['Sweep normal'], group: 'sweep' },
  sweepFree: { meaning: 'Sweep is free to change', group: 'sweep' },
  ureAvailable: { meaning: 'An unconditional reset is possible', group: 'URE' },
  ureEnabled: { meaning: 'URE enabled', says: ['URE enabled'], group: 'URE' },
  ureNormal: { meaning: 'URE not enabled', says: ['URE disabled'], group: 'URE' },
  ureFree: { meaning: 'URE is free to change', group: 'URE' },
};

const controls: Functions = {
  resetR: { meaning: 'Preparatory reset requested', group: 'reset', drive: 'pulsed-on' },
  resetN: { meaning: 'No preparatory reset requested', group: 'reset', drive: 'pulsed-off' },
  sweepR: { meaning: 'Apply sweep', group: 'sweep', drive: 'steady' },
  sweepN: { meaning: 'Remove sweep', group: 'sweep', drive: 'steady' },
  ureR: { meaning: 'Enable URE', group: 'URE', drive: 'steady' },
  ureN: { meaning: 'Remove URE', group: 'URE', drive: 'steady' },
  spareR: {
    meaning: 'Spare reset requested',
    group: 'spare reset',
    drive: 'pulsed-on',
    extra: 'spare',
    confirmedBy: ['resetAccepted'],
  },
  spareN: { meaning: 'No spare reset requested', group: 'spare reset', drive: 'pulsed-on', extra: 'spare' },
};

const undefinedAlarm = (code: string, name: string, read: (bit: Bits) => string): AlarmSpec => ({
  code,
  priority: 'high',
  after: 'transitionMs',
  when: (bit) => read(bit) === 'undefined',
  message: `has an undefined ${name} indication`,
  advice: `Do not rely on its ${name} function. Call the maintainer.`,
});

/** The steps of a preparatory reset, in order. */
export const resetSteps = [
  { id: 'applySweep', text: 'Apply sweep', command: 'sweep.apply' },
  { id: 'reset', text: 'Preparatory reset', command: 'reset.prepare' },
  { id: 'sweepTrain', text: 'Awaiting sweep: run a train through' },
  { id: 'removeSweep', text: 'Sweep train through: remove sweep', command: 'sweep.remove' },
] as const;

/** The step to do next, if a reset is called for or under way. */
export function nextResetStep(state: States['axleCounter']): (typeof resetSteps)[number]['id'] | undefined {
  if (state.sweep === 'undefined') return undefined;
  if (state.sweep === 'normal') return state.resetAvailable || state.awaitingSweep ? 'applySweep' : undefined;
  if (state.awaitingSweep) return 'sweepTrain';
  if (state.sweep === 'absent') return state.resetAvailable ? 'reset' : undefined;
  return state.cleared ? 'removeSweep' : 'reset';
}

export const axleCounter: Kind<'axleCounter'> = {
  indications: () => indications,
  controls: () => controls,
  state: ({ bit }) => ({
    sweep: sweepOf(bit),
    ure: ureOf(bit),
    sweepFree: bit('sweepFree') === true,
    ureFree: bit('ureFree') === true,
    cleared: bit('cleared') === true,
    awaitingSweep: bit('awaitingSweep') === true,
    resetAvailable: bit('resetAvailable') === true,
    resetAccepted: bit('resetAccepted') === true,
    ureAvailable: bit('ureAvailable') === true,
  }),
  alarms: () => [
    undefinedAlarm('sweep', 'sweep', sweepOf),
    undefinedAlarm('ure', 'URE', ureOf),
    {
      code: 'reset',
      priority: 'medium',
      when: (bit) => bit('resetAvailable') === true || bit('awaitingSweep') === true,
      message: 'has failed',
      advice: 'Make sure that the section is empty, then follow the reset steps.',
    },
  ],
  holds: { sweep, ure },
  describe: (state) =>
    only(
      state.resetAccepted && 'Preparatory reset accepted',
      state.awaitingSweep && 'Awaiting sweep',
      state.resetAvailable && 'Reset available',
      state.cleared && 'Counter clear',
      state.sweep !== 'absent' && `Sweep ${state.sweep}`,
      state.ure !== 'absent' && `URE ${state.ure}`,
    ),
};
