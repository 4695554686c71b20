import { mayInvestigate, maySimulate, maySupervise, roles } from '../../lib/wire/roles';
import type { Role } from '../../lib/wire/roles';
import { browserFeatures } from '../ui/feature';
import type { PageEntry } from '../ui/feature';
import { AccountsPage } from './accounts/AccountsPage';
import { MaintainerPage } from './maintainer/MaintainerPage';
import { StatusPage } from './status/StatusPage';

const staff = roles.filter(mayInvestigate);

/** Every page, in the order of their buttons. */
const listedPages = (): PageEntry[] => [
  { name: 'Instructor', route: 'instructor', shortcut: 'i', roles: roles.filter(maySimulate), simulationOnly: true },
  ...browserFeatures().flatMap(({ pages = [] }) => pages),
  { name: 'Status', route: 'status', shortcut: 's', Component: StatusPage },
  { name: 'Maintainer', route: 'maintainer', shortcut: 'm', roles: staff, Component: MaintainerPage },
  { name: 'Log', route: 'log', shortcut: 'l', roles: staff },
  {
    name: 'Accounts',
    route: 'users',
    shortcut: 'u',
    roles: roles.filter(maySupervise),
    unlisted: true,
    Component: AccountsPage,
  },
];

/** Throws if two pages have one route or one shortcut, or a shortcut is not a letter. `r` is replay's. */
export function distinctPages(pages: PageEntry[]): PageEntry[] {
  const taken = new Map([['shortcut r', 'Replay']]);
  for (const { name, route, shortcut } of pages) {
    if (!/^[a-z]$/.test(shortcut)) throw new Error(`The shortcut of the page ${name} must be one small letter`);
    for (const claim of [`route ${route}`, `shortcut ${shortcut}`]) {
      if (taken.has(claim)) throw new Error(`The pages ${taken.get(claim)} and ${name} both have the ${claim}`);
      taken.set(claim, name);
    }
  }
  return pages;
}

export const allPages = (): PageEntry[] => distinctPages(listedPages());

export const pagesFor = (role: Role, simulated: boolean): PageEntry[] =>
  allPages().filter((page) => (page.roles?.includes(role) ?? true) && (simulated || !page.simulationOnly));

/** The page that a desk opens with: the one that the address names, or for an instructor, theirs. */
export function firstPage(role: Role, simulated: boolean): string | undefined {
  const wanted = new URLSearchParams(location.search).get('page') ?? (role === 'instructor' ? role : undefined);
  return pagesFor(role, simulated).find(({ route }) => route === wanted)?.route;
}
