import { clash } from '../../model/conflicts';
import { isFixed } from '../../model/objects';
import type { EquipmentDef } from '../../model/objects';
import type { Command } from '../../railway/commands/command';
import { positionNames, positions } from '../../railway/kinds/equipment/override-switch';
import type { Position } from '../../railway/kinds/equipment/override-switch';
import { isOff } from '../../railway/kinds/signal';
import { nameOf, stateOf, titleOf } from '../../railway/picture';
import type { Picture } from '../../railway/picture';
import { stopRefusal } from '../../railway/rules';
import { isUnworked } from '../areas/all-stop';
import type { OverrideStage } from './events';
import { buttonsOf, isSelected, overrideOf, panelOf, provedAt, toSynchronise } from './override';

type Own = Command<'equipment'>;
const ofOverride = { kinds: ['equipment'], appliesTo: ({ type }: EquipmentDef) => type === 'override' } as const;
const ofButton = { kinds: ['equipment'], appliesTo: ({ type }: EquipmentDef) => type === 'alternativeRoute' } as const;
const switchNames = positionNames.map((position) => `override.${position}`);

/** The interlocking would set these over a block that only Signaldesk holds. */
function barred({ routes = [], serves }: EquipmentDef, picture: Picture): string | undefined {
  const override = overrideOf(serves, picture.network);
  const route = override && panelOf(override, picture)?.barred.find((id) => routes.includes(id));
  return route && `Route ${route} is barred by a block of which the interlocking knows nothing`;
}

const isLocal = ({ id }: EquipmentDef, picture: Picture): boolean =>
  stateOf(picture, 'equipment', id)?.levels.local === true;

/** Why normal working cannot be resumed from AUTO, short of synchronising. */
export function unrestored(def: EquipmentDef, picture: Picture): string | undefined {
  const panel = panelOf(def, picture);
  if (panel?.controlFault || panel?.indicationFault) return 'The remote control is still faulty';
  return panel?.silenced ? 'Restore the indications first' : undefined;
}

const turn = (position: Position, own: Pick<Own, 'word' | 'refusal'> & Partial<Own>): Own => ({
  ...ofOverride,
  name: `override.${position}`,
  label: positions[position],
  ...own,
  refusal(def, picture, given) {
    const { position: switched = position } = stateOf(picture, 'equipment', def.id) ?? {};
    const settled =
      switched === position && !picture.view(def.id)?.pending.some((name) => name !== `override.${position}`);
    return settled && provedAt(def, picture) === position
      ? `${titleOf(def)} is already at ${positions[position]}`
      : own.refusal(def, picture, given);
  },
  drive: ({ pulsesOnly }) =>
    pulsesOnly
      ? { pulse: [position], cutShort: positionNames.filter((other) => other !== position) }
      : { steady: { name: 'switch', position } },
  progress(def, picture) {
    if (provedAt(def, picture) === position) return { done: `${titleOf(def)}: ${positions[position]} is proved` };
    if (position === 'normal' && isLocal(def, picture) && provedAt(def, picture) === 'auto')
      return { done: `${titleOf(def)} is switched to NORMAL, but stays in AUTO until its local switch is restored` };
    return {
      waitingFor: `${titleOf(def)} was switched to ${positions[position]}, but that is NOT proved`,
      limit: 'commandMs',
    };
  },
});

/** A switch or a record on the desk's own panel, which sends nothing. */
const note = (
  stage: OverrideStage,
  done: string,
  own: Pick<Own, 'name' | 'label' | 'word' | 'refusal'> & Partial<Own>,
): Own => ({
  ...ofOverride,
  ...own,
  drive: () => ({}),
  progress: (def) => ({ done: `${titleOf(def)}: ${done}` }),
  records: ({ id }, _, { user }) => ({ type: 'override', object: id, stage, by: user.name }),
});

const select: Own = {
  ...ofButton,
  name: 'alternative.select',
  label: 'Push: select',
  word: 'push',
  refusal(def, picture) {
    const { network } = picture;
    if (provedAt(overrideOf(def.serves, network), picture) !== 'auto') return 'The override is not at AUTO';
    if (stateOf(picture, 'equipment', def.id)?.levels.selected) return `${titleOf(def)} is already selected`;
    // One train's route may be preselected behind another's.
    const rival = buttonsOf(def, network).find(
      (other) =>
        other !== def &&
        !(def.oneTrain && other.oneTrain) &&
        (isSelected(other, picture) || stateOf(picture, 'equipment', other.id)?.levels.set !== false) &&
        clash(def.routes ?? [], other.routes ?? [], network),
    );
    const shared = def.routes?.find((id) => rival?.routes?.includes(id));
    if (shared && rival) return `Route ${shared} is being worked by ${nameOf(rival)}`;
    return rival ? `It conflicts with ${nameOf(rival)}` : barred(def, picture);
  },
  drive: () => ({ pulse: ['select'], cutShort: ['cancel'] }),
  progress(def, picture) {
    const levels = stateOf(picture, 'equipment', def.id)?.levels;
    return levels?.selected
      ? { done: `${titleOf(def)} is selected${levels.set ? '' : '. Its light flashes until its routes are set'}` }
      : { waitingFor: `The interlocking did not select ${nameOf(def)}`, limit: 'commandMs' };
  },
};

const cancel: Own = {
  ...ofButton,
  name: 'alternative.cancel',
  label: 'Pull: cancel',
  word: 'pull',
  protective: true,
  overtakes: ['alternative.select'],
  refusal: (def, picture) => (isSelected(def, picture) ? undefined : `${titleOf(def)} is not selected`),
  drive: () => ({ pulse: ['cancel'], cutShort: ['select'] }),
  progress: (def, picture) =>
    stateOf(picture, 'equipment', def.id)?.levels.selected
      ? { waitingFor: `The interlocking did not cancel ${nameOf(def)}`, limit: 'commandMs' }
      : { done: `${titleOf(def)} is cancelled` },
};

/** The request of a route that override has set, so that the interlocking keeps it when override ends. */
const synchronise: Command<'route'> = {
  name: 'route.synchronise',
  kinds: ['route'],
  label: 'Synchronise',
  word: 'sync',
  givesWayTo: ['route.cancel', 'block.apply'],
  offered: ({ interlocking }, picture) => provedAt(overrideOf(interlocking, picture.network), picture) === 'auto',
  refusal({ id, interlocking }, picture) {
    const override = overrideOf(interlocking, picture.network);
    if (!override || !toSynchronise(override, picture).includes(id)) return `Route ${id} needs no synchronising`;
    return unrestored(override, picture);
  },
  drive: () => ({ pulse: ['request'] }),
  // No indication answers it, so all that is known is that the interlocking acknowledged the control.
  progress: ({ id }) => ({ done: `The request for route ${id} was delivered` }),
  records({ id, interlocking }, picture, { user }) {
    const override = overrideOf(interlocking, picture.network);
    return override && { type: 'override', object: override.id, stage: 'synchronised', route: id, by: user.name };
  },
};

export const overrideCommands = [
  turn('signalsOn', {
    word: 'on',
    protective: true,
    overtakes: [...switchNames.slice(1), 'override.silence', 'override.restore', 'override.test'],
    refusal: () => undefined,
  }),
  turn('normal', {
    word: 'normal',
    consequence: (def, picture) =>
      isLocal(def, picture)
        ? 'Its local switch is operated, so it will be in AUTO, and will set its through routes.'
        : provedAt(def, picture) === 'auto'
          ? 'Automatic working ends. Signals that are off stay off, and the desk works the interlocking again.'
          : 'Signals whose routes are still set will clear again. Make sure that they no longer protect anything.',
    refusal(def, picture) {
      if (provedAt(def, picture) !== 'auto')
        return stopRefusal(def.interlocking, picture) ?? (isLocal(def, picture) ? barred(def, picture) : undefined);
      const routes = toSynchronise(def, picture);
      return unrestored(def, picture) ?? (routes.length > 0 ? `Synchronise ${routes.join(', ')} first` : undefined);
    },
  }),
  turn('auto', {
    word: 'auto',
    consequence: ({ routes = [] }) =>
      `Routes ${routes.join(', ')} will be set for every train. Other routes are cancelled unless a train is approaching, and replaced automatic signals clear. Make sure that the line is free for this.`,
    refusal: (def, picture) => stopRefusal(def.interlocking, picture) ?? barred(def, picture),
  }),
  note('silenced', 'the alarm is silenced, and the indications are out until you restore them', {
    name: 'override.silence',
    label: 'Silence failure alarm',
    word: 'silence',
    whileLost: () => true,
    refusal(def, picture) {
      const panel = panelOf(def, picture);
      if (panel?.silenced) return 'The failure alarm is already silenced';
      return panel?.indicationFault ? undefined : 'The remote indications have not failed';
    },
  }),
  note('restored', 'the indications are restored', {
    name: 'override.restore',
    label: 'Restore indications',
    word: 'restore',
    whileLost: () => true,
    refusal: (def, picture) => (panelOf(def, picture)?.silenced ? undefined : 'The failure alarm is not silenced'),
  }),
  note('tested', 'the weekly test is recorded', {
    name: 'override.test',
    label: 'Record weekly test',
    word: 'tested',
    refusal(def, picture) {
      if (provedAt(def, picture) !== 'signalsOn') return 'SIGNALS ON must be proved first';
      for (const { id, interlocking } of picture.network
        .all('signal')
        .filter((each) => !isFixed(each) && !isUnworked(each))) {
        const aspect = stateOf(picture, 'signal', id)?.aspect;
        if (interlocking === def.serves && (!aspect || isOff(aspect)))
          return `Signal ${id} ${aspect ? 'has not gone to stop' : 'cannot be seen, so the test would prove too little'}`;
      }
      return undefined;
    },
  }),
  select,
  cancel,
  synchronise,
];
