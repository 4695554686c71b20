export const roles = ['signaller', 'supervisor', 'maintainer', 'instructor', 'viewer'] as const;
export type Role = (typeof roles)[number];

export interface User {
  name: string;
  role: Role;
}

export const mayControl = (role: Role): boolean => role === 'signaller' || role === 'supervisor';
export const mayAcknowledge = (role: Role): boolean => mayControl(role) || role === 'maintainer';
export const maySimulate = (role: Role): boolean => role !== 'viewer';
