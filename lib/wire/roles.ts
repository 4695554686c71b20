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
export const maySupervise = (role: Role): boolean => role === 'supervisor';

/** Automation that acts by itself has a name in brackets, which no account can have. */
export const automaton = (name: string): User => ({ name: `(${name})`, role: 'signaller' });
export const isAutomaton = ({ name }: User): boolean => name.startsWith('(');
export const mayReportPositions = (role: Role): boolean => role === 'maintainer' || role === 'supervisor';
