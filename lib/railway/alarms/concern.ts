import type { Alarm } from '../../wire/alarms';
import { mayControl } from '../../wire/roles';
import type { User } from '../../wire/roles';
import { askFeatures } from '../catalogue';
import type { Centre } from '../centre';

/** The other signaller who must deal with an alarm, if there is one. */
export const deskFor = (alarm: Alarm, centre: Centre, user: User): string | undefined =>
  askFeatures((feature) => feature.otherDesk?.(alarm, centre, user));

/** Whether an alarm is for a user to deal with now. Those who deal with none are shown all. */
export function concerns(alarm: Alarm, centre: Centre, user: User): boolean {
  const { roles, shelf, suppressed } = alarm;
  const own = mayControl(user.role) ? 'signaller' : user.role === 'maintainer' ? user.role : undefined;
  return !shelf && !suppressed && (!own || !roles || roles.includes(own)) && !deskFor(alarm, centre, user);
}
