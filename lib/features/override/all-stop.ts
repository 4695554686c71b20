import type { EquipmentDef } from '../../model/objects';
import { stateOf } from '../../railway/picture';
import type { Picture } from '../../railway/picture';
import { signalsIn, stillOff } from '../areas/all-stop';
import type { StopAid, StopStep } from '../areas/all-stop';
import type { AreaView } from '../areas/wire';
import { mayBeInAuto, overridesIn, panelOf, provedAt } from './override';

const overridesOf = ({ interlockings }: AreaView, { network }: Picture): EquipmentDef[] =>
  overridesIn(network).filter(({ interlocking }) => interlockings.includes(interlocking));

const signalsOn = ({ id }: EquipmentDef): StopStep => ['override.signalsOn', id];

/** Cancellations do not reach an interlocking that is in override, or whose link has failed, but SIGNALS ON does. */
export const signalsOnAid: StopAid = {
  steps: (area, picture) =>
    overridesOf(area, picture)
      .filter((def) => {
        const unseen = signalsIn(area, picture).some(
          ({ id, interlocking }) => interlocking === def.serves && !stateOf(picture, 'signal', id),
        );
        const position = provedAt(def, picture);
        return (
          position !== 'signalsOn' && (unseen || position === 'auto' || panelOf(def, picture)?.controlFault === true)
        );
      })
      .map(signalsOn),
  remedies: (area, picture) =>
    overridesOf(area, picture)
      .filter(
        (def) =>
          provedAt(def, picture) === 'normal' &&
          stillOff(area, picture).some(({ interlocking }) => interlocking === def.serves),
      )
      .map(signalsOn),
  holding: (area, picture) =>
    overridesOf(area, picture)
      .filter((def) => provedAt(def, picture) === 'signalsOn')
      .map(({ id, serves }) => ({ interlocking: serves, text: `Override ${id} proves SIGNALS ON` })),
  breaches: (area, picture) =>
    overridesOf(area, picture).flatMap((def) => (mayBeInAuto(def, picture) ? `Override ${def.id} is at AUTO` : [])),
};
