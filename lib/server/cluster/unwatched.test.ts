import { expect, test } from 'vitest';
import { doubtAfter } from './unwatched';

const serversOf = (roles) => new Map(Object.entries(roles).map(([name, role]) => [name, { name, role }]));
const released = { released: {} };

test.each([
  ['an ordinary takeover', { sinceActiveMs: 4000 }, false],
  ['a long loss of NATS', { sinceActiveMs: 90_000 }, true],
  ['a start after the lease ran out', {}, true],
  ['a start soon after the lease was given up', { before: released }, false],
  ['a start long after the lease was given up', { before: released, sinceLastEntryMs: 90_000 }, true],
  ['a start with no other server that can be active', { servers: serversOf({ a: 'active', v: 'viewer' }) }, false],
])('%s', (_, given, doubted) => {
  const absence = { own: 'a', servers: serversOf({ a: 'active', b: 'standby' }), sinceLastEntryMs: 5000, ...given };
  expect(doubtAfter(absence) !== undefined).toBe(doubted);
});
