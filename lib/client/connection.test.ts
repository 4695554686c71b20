import { expect, test } from 'vitest';
import '../../components/features';
import { loadSite } from '../site/read/folder';
import { ManualClock } from '../testing/manual-clock';
import { LOOP } from '../testing/sites';
import { Connection } from './connection';
import { Store } from './store';

const site = loadSite(LOOP);
const green = {
  id: '1',
  kind: 'signal',
  integrity: 'ok',
  state: { aspect: 'proceed', approachLocked: true, lampFailed: false },
  blocks: [],
  pending: [],
};

function live() {
  const clock = new ManualClock();
  const store = new Store(site);
  const it = { clock, store, sockets: [], sent: [], outcomes: [], reloads: 0 };
  const open = () => (
    it.sockets.push({ send: (text) => it.sent.push(JSON.parse(text)), close: () => undefined }),
    it.sockets.at(-1)
  );
  it.connection = new Connection(store, { open, clock, dropped: () => undefined, outdated: () => it.reloads++ });
  it.hear = (message) => it.sockets.at(-1).onmessage?.({ data: JSON.stringify({ at: clock.now, seq: 7, ...message }) });
  it.snapshot = (revision = site.revision) =>
    it.hear({ type: 'snapshot', revision, objects: [green], alarms: [], links: [] });
  it.give = () =>
    it.connection.send({ id: 'a', name: 'route.set', target: '1-3' }, ({ status }) => it.outcomes.push(status));
  it.connection.start();
  expect(store.view('1').integrity).toBe('lost');
  it.snapshot();
  expect(store.view('1')).toEqual(green);
  return it;
}

test('two seconds of silence take every state away, and heartbeats keep them', () => {
  const it = live();
  for (let beats = 0; beats < 10; beats++) {
    it.clock.advance(500);
    it.hear({ type: 'heartbeat' });
  }
  it.clock.advance(1999);
  expect(it.store.status).toBe('live');
  it.clock.advance(1);
  expect(it.store.view('1')).toMatchObject({
    integrity: 'lost',
    state: null,
    lastKnown: { state: green.state, at: 5000 },
  });
});

test.each([
  ['a missed change', { type: 'changes', seq: 9, objects: [] }],
  ['a heartbeat from beyond a missed change', { type: 'heartbeat', seq: 8 }],
  ['a message that makes no sense', { type: 'changes', seq: 8, objects: [{ id: '1' }] }],
])('%s ends the connection, and a new one starts from a snapshot', (_, message) => {
  const it = live();
  it.hear(message);
  expect(it.store.status).toBe('lost');
  it.clock.advance(500);
  it.snapshot();
  expect([it.sockets.length, it.store.status]).toEqual([2, 'live']);
});

test('messages that keep coming but fall ever further behind are stale', () => {
  const it = live();
  for (let at = 500; at <= 2500; at += 500) {
    expect(it.store.status).toBe('live');
    it.clock.advance(1000);
    it.hear({ type: 'heartbeat', at });
  }
  expect(it.store.status).toBe('lost');
});

test('a computer that has slept sends nothing on what it last saw', () => {
  const it = live();
  it.clock.wallOffset += 60_000;
  it.give();
  expect([it.sent, it.outcomes, it.store.status]).toEqual([[], ['refused'], 'lost']);
});

test('nothing is queued while the connection is down, or sent again when it returns', () => {
  const it = live();
  it.give();
  it.sockets[0].onclose();
  it.give();
  it.clock.advance(500);
  it.snapshot();
  expect(it.sent).toEqual([{ type: 'command', id: 'a', name: 'route.set', target: '1-3', seenAt: 0 }]);
  expect(it.outcomes).toEqual(['failed', 'refused']);
});

test("another revision's states are never put on this drawing", () => {
  const it = live();
  it.sockets[0].onclose();
  it.clock.advance(500);
  it.snapshot('other');
  expect([it.reloads, it.store.status]).toEqual([1, 'lost']);
});
