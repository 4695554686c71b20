import { expect, test } from 'vitest';
import '../features';
import { allPages, distinctPages, pagesFor } from './pages';

test.each([
  [{ route: 'own', shortcut: 'a' }, 'Alarms and New both have the shortcut a'],
  [{ route: 'own', shortcut: 'r' }, 'Replay and New both have the shortcut r'],
  [{ route: 'log', shortcut: 'z' }, 'Log and New both have the route log'],
  [{ route: 'own', shortcut: '1' }, 'must be one small letter'],
])('a page with %o is refused', (page, message) => {
  const others = allPages();
  expect(() => distinctPages([...others, { name: 'New', ...page }])).toThrow(message);
});

test("a viewer has none of the staff's pages, and only a simulation has the instructor's", () => {
  const routes = (...who) => pagesFor(...who).map(({ route }) => route);
  expect(routes('viewer', true).filter((route) => /instructor|maintainer|log|users/.test(route))).toEqual([]);
  expect(routes('supervisor', true).filter((route) => !routes('supervisor', false).includes(route))).toEqual([
    'instructor',
  ]);
});
