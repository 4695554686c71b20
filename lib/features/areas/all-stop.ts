/** Whether an area that has been put to stop really is. */
import { isFixed } from '../../model/objects';
import type { SignalDef } from '../../model/objects';
import { features } from '../../railway/catalogue';
import { only } from '../../railway/kinds/kind';
import { stateOf } from '../../railway/picture';
import type { Picture } from '../../railway/picture';
import type { AreaView } from './wire';

/** A command's name, and its target. */
export type StopStep = [name: string, target: string];

/** Another way of putting an area's signals to stop than cancelling their routes, which another feature supplies. */
export interface StopAid {
  /** What must be given at once. */
  steps(area: AreaView, picture: Picture): StopStep[];
  /** What to try where signals have stayed off. */
  remedies(area: AreaView, picture: Picture): StopStep[];
  /** The interlockings that it is proved to hold at stop, each with that in words. */
  holding(area: AreaView, picture: Picture): { interlocking: string | undefined; text: string }[];
  /** What of its own would let trains move. */
  breaches(area: AreaView, picture: Picture): string[];
}

declare module '../../railway/feature' {
  interface Feature {
    stopAid?: StopAid;
  }
}

export const stopAids = (): StopAid[] => features().flatMap(({ stopAid }) => stopAid ?? []);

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
    ...stopAids().flatMap((aid) => aid.breaches(area, picture)),
  );
}
