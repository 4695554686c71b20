import type { Alarm } from './states';

export const roles = ['signaller', 'supervisor', 'maintainer', 'instructor', 'viewer'] as const;
export type Role = (typeof roles)[number];

export interface User {
  name: string;
  role: Role;
}

export const mayControl = (role: Role): boolean => role === 'signaller' || role === 'supervisor';
export const mayAcknowledge = (role: Role): boolean => mayControl(role) || role === 'maintainer';
export const maySimulate = (role: Role): boolean => role !== 'viewer';
export const mayTakeOutOfService = (role: Role): boolean => role === 'maintainer' || role === 'supervisor';
/** The log and the maintainer's page. */
export const mayInvestigate = (role: Role): boolean => role !== 'viewer';

/** Whether an alarm is for a role to deal with now. Those who deal with none are shown all. */
export function concerns({ roles, shelf, suppressed }: Alarm, role: Role): boolean {
  const own = mayControl(role) ? 'signaller' : role === 'maintainer' ? role : undefined;
  return !shelf && !suppressed && (!own || !roles || roles.includes(own));
}
