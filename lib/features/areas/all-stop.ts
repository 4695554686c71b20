/** Whether an area that has been put to stop really is. */
import { isFixed } from '../../model/site';
import type { SignalDef } from '../../model/site';
import type { AreaView } from '../../wire/centre';
import { only } from '../../railway/kinds/kind';
import { mayBeInAuto, overridesIn } from '../override/override';
import { stateOf } from '../../railway/picture';
import type { Picture } from '../../railway/picture';

export const stopKey = (area: string): string => `stop:${area}`;

export const signalsIn = ({ interlockings }: AreaView, { network }: Picture): SignalDef[] =>
  network
    .all('signal')
    .filter(
      (def) => interlockings.includes(def.interlocking) && !isFixed(def) && !(def.type === 'automatic' && def.repeater),
    );

export const isUnworked = ({ type, controls }: SignalDef): boolean =>
  type === 'automatic' && !controls.includes('replace');

/** The signals that can be put to stop, and are seen not to be. */
export const stillOff = (area: AreaView, picture: Picture): SignalDef[] =>
  signalsIn(area, picture).filter(
    (def) => !isUnworked(def) && (stateOf(picture, 'signal', def.id)?.aspect ?? 'stop') !== 'stop',
  );

/** What is known to let trains move in an area that has been put to stop. */
export function breachesOf(area: AreaView, picture: Picture): string[] {
  if (!area.stopped) return [];
  const off = stillOff(area, picture).map(({ id }) => id);
  return only(
    off.length > 0 && `NOT at stop: ${off.join(', ')}`,
    ...overridesIn(picture.network).map(
      (def) =>
        area.interlockings.includes(def.interlocking) && mayBeInAuto(def, picture) && `Override ${def.id} is at AUTO`,
    ),
  );
}
