/** Who may work what, and whose alarms are whose. */
import type { Centre } from '../../railway/centre';
import type { Picture } from '../../railway/picture';
import type { Alarm } from '../../wire/alarms';
import { isAutomaton } from '../../wire/roles';
import type { User } from '../../wire/roles';
import type { AreaView } from './wire';

export const areaOf = ({ areas }: Centre, interlocking: string): AreaView | undefined =>
  areas.find(({ interlockings }) => interlockings.includes(interlocking));

export const isFree = ({ terms }: AreaView): boolean => terms === 'free' || terms === 'reserved';

/** Why a user cannot work an area. Fleeting and the like belong to the area, whoever controls it. */
export function areaRefusal(area: AreaView | undefined, picture: Picture, user: User): string | undefined {
  if (!area || area.holder === user.name || isAutomaton(user)) return undefined;
  if (!isFree(area)) return `${area.name} is controlled by ${area.holder}`;
  return picture.lends ? undefined : `Take control of ${area.name} first`;
}

/** Why nothing may be done that could clear a signal in an interlocking. */
export function heldAtStop(interlocking: string, { centre }: Picture): string | undefined {
  const area = areaOf(centre, interlocking);
  return area?.stopped ? `All signals in ${area.name} are held at stop` : undefined;
}

/** The other signaller who must deal with an alarm. One that no desk is watching is everyone's. */
export function otherDesk({ areas = [] }: Alarm, centre: Centre, user: User): string | undefined {
  const holders = areas.map((id) => {
    const area = areaOf(centre, id);
    return area && !isFree(area) && !area.gone && area.holder !== user.name ? area.holder : null;
  });
  return (user.role === 'signaller' && holders.every(Boolean) && holders[0]) || undefined;
}

export const goneKey = (area: string): string => `area:${area}`;
