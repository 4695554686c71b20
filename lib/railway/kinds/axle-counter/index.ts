/** The reset functions of an axle counter section. Its occupancy belongs to its track. */
import { nameIn, only, unknownWords } from '../kind';
import type { AlarmSpec, Bits, Functions, Kind, States } from '../kind';
import { axleCounterNames } from './bit-names';
import { axleCounterCommands } from './commands';
import { axleCounterState } from './state';
import { sweep, sweepOf, ure, ureOf } from './steady-controls';

const indications: Functions = {
  cleared: {
    meaning: 'The counter has cleared',
    about: 'counter clear',
    minimum: true,
    says: ['Counter clear', 'Counter occupied'],
    group: 'sweep',
  },
  awaitingSweep: {
    meaning: 'Waiting for a sweep train',
    about: 'awaiting sweep',
    minimum: true,
    says: ['Awaiting sweep'],
    group: 'reset',
  },
  resetAvailable: {
    meaning: 'A preparatory reset is possible',
    about: 'reset available',
    minimum: true,
    group: 'reset',
  },
  resetAccepted: {
    meaning: 'A preparatory reset was accepted (high for 1 s)',
    about: 'reset accepted',
    minimum: true,
    says: ['Reset accepted'],
    group: 'reset',
  },
  sweepApplied: {
    meaning: 'Sweep applied',
    about: 'sweep applied',
    minimum: true,
    says: ['Sweep applied'],
    group: 'sweep',
  },
  sweepNormal: {
    meaning: 'No sweep applied',
    about: 'sweep normal',
    minimum: true,
    says: ['Sweep normal'],
    group: 'sweep',
  },
  sweepFree: { meaning: 'Sweep is free to change', about: 'sweep free', minimum: true, group: 'sweep' },
  // Appendix C.2 does not use it: it tells what the technician can do, which may wait on URE being enabled.
  ureAvailable: {
    meaning: "The technician's unconditional reset is possible",
    dispensable: true,
    about: 'unconditional reset available',
    minimum: true,
    group: 'URE',
  },
  ureEnabled: { meaning: 'URE enabled', about: 'URE enabled', minimum: true, says: ['URE enabled'], group: 'URE' },
  ureNormal: { meaning: 'URE not enabled', about: 'URE disabled', minimum: true, says: ['URE disabled'], group: 'URE' },
  ureFree: { meaning: 'URE is free to change', about: 'URE free', minimum: true, group: 'URE' },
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
  if (state.cleared === null) return state.resetAvailable ? 'reset' : undefined;
  return state.cleared ? 'removeSweep' : 'reset';
}

export const axleCounter: Kind<'axleCounter'> = {
  nameOf: ({ track }) => `axle counter ${track}`,
  bitName: (_, named) => nameIn(axleCounterNames, named),
  schema: axleCounterState,
  commands: axleCounterCommands,
  restrictions: (state) => only(state.sweep === 'applied' && 'sweep applied', state.ure === 'enabled' && 'URE enabled'),
  indications: () => indications,
  controls: () => controls,
  state: ({ def, bit }) => ({
    sweep: sweepOf(bit),
    ure: ureOf(bit),
    sweepFree: bit('sweepFree') ?? null,
    ureFree: bit('ureFree') ?? null,
    cleared: bit('cleared') ?? null,
    awaitingSweep: bit('awaitingSweep') ?? null,
    resetAvailable: bit('resetAvailable') ?? null,
    resetAccepted: bit('resetAccepted') ?? null,
    ureAvailable: bit('ureAvailable') ?? null,
    unknown: def.unindicated,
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
  steadyControls: { sweep, ure },
  describe: (state) =>
    only(
      state.resetAccepted && 'Preparatory reset accepted',
      state.awaitingSweep && 'Awaiting sweep',
      state.resetAvailable && 'Reset available',
      state.cleared && 'Counter clear',
      state.sweep !== 'absent' && `Sweep ${state.sweep}`,
      state.ure !== 'absent' && `URE ${state.ure}`,
      unknownWords(indications, state.unknown),
    ),
};
