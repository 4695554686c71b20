import { EventEmitter } from 'node:events';
import { describe, expect, test, vi } from 'vitest';
import { AlarmStore } from '../../../client/alarms';
import { saveMemory } from '../../../journal/snapshot';
import { emptyMemory } from '../../../railway/journal/memory';
import { loadSite } from '../../../site/read/folder';
import { rigFor, signaller as pat } from '../../../testing/rig';
import { LOOP } from '../../../testing/sites';
import { range } from '../../../util/collections';
import { ViewerRailway } from '../../cluster/viewer-railway';
import { Live } from '.';

const site = loadSite(LOOP);
const text = (message) => ({ object: null, priority: 'high', message, advice: '' });
const asSent = (alarms) => JSON.parse(JSON.stringify(alarms)).sort((a, b) => a.id.localeCompare(b.id));

/** A connection whose far end answers the WebSocket's pings, as any library or browser does. */
function connect(live, { alarms = 'whole', answers = false, user = pat } = {}) {
  const socket = Object.assign(new EventEmitter(), { OPEN: 1, readyState: 1, bufferedAmount: 0 });
  const client = {
    messages: [],
    store: new AlarmStore(),
    say: (message) => socket.emit('message', Buffer.from(JSON.stringify(message))),
    lists: () => client.messages.filter(({ type, alarms }) => type === 'changes' && alarms),
    pinged: () => undefined,
  };
  socket.ping = () => queueMicrotask(() => socket.emit('pong'));
  socket.send = (bytes) => {
    const message = JSON.parse(bytes);
    client.messages.push(message);
    client.store.apply(message);
    if (message.type === 'ping') queueMicrotask(() => client.pinged(message));
  };
  live.accept(socket, { user, token: '', from: 'test' }, { compact: false, alarms }, answers);
  return client;
}

async function serve() {
  const rig = await rigFor(site);
  const set = (key, present) => rig.control.recorder.alarms.set(key, present, text(key));
  return { rig, set, live: new Live(rig.control, rig.clock, ''), truth: () => rig.control.railway.alarms() };
}

describe('alarms on the live connection', () => {
  test('come at once when things are quiet: whole, or only those that changed', async () => {
    const { rig, set, live, truth } = await serve();
    set('old', true);
    const [whole, changes] = [connect(live), connect(live, { alarms: 'changes' })];
    set('new', true);
    const [{ id }] = changes.lists()[0].alarms;
    await rig.give('alarm.acknowledge', id);
    set('new', false);
    expect(whole.lists().map(({ alarms, alarmsGone }) => [alarms.length, alarmsGone])).toEqual([
      [2, undefined],
      [2, undefined],
      [1, undefined],
    ]);
    expect(changes.lists()).toMatchObject([
      { alarms: [{ message: 'new', state: 'unacknowledged' }], alarmsGone: [] },
      { alarms: [{ id, state: 'acknowledged' }], alarmsGone: [] },
      { alarms: [], alarmsGone: [id] },
    ]);
    expect(asSent(changes.store.all)).toEqual(asSent(truth()));
  });

  test('in a storm come at a bounded rate, and every client ends on the true list, whenever it joined', async () => {
    const { rig, set, live, truth } = await serve();
    for (const at of range(0, 2000)) set(`standing${at}`, true);
    const clients = [connect(live), connect(live, { alarms: 'changes' })];
    for (const at of range(0, 2000)) {
      // Each is raised again under a new id, with no pause in which its old one is sent.
      rig.control.recorder.alarms.announce(`passing${at % 7}`, text('passing'));
      set(`standing${at}`, false);
      if (at % 500 === 250) clients.push(connect(live, { alarms: 'changes' }));
      rig.clock.advance(1);
    }
    const [whole, changes] = clients;
    expect(whole.lists().length).toBeLessThanOrEqual(3);
    expect(changes.lists().length).toBeLessThanOrEqual(26);
    expect(Math.max(...changes.lists().map(({ alarms }) => alarms.length))).toBeLessThan(120);
    await rig.clock.run(1100);
    for (const { store } of clients) expect(asSent(store.all)).toEqual(asSent(truth()));
    expect(
      whole
        .lists()
        .at(-1)
        .alarms.map(({ id }) => id),
    ).toEqual(truth().map(({ id }) => id));
  });

  test('are never all looked at for a change, an acknowledgement or an indication', async () => {
    const { rig, set, live } = await serve();
    const client = connect(live, { alarms: 'changes' });
    const { alarms } = rig.control.railway.memory;
    const walks = [Symbol.iterator, 'entries', 'keys', 'values', 'forEach'].map((name) => vi.spyOn(alarms, name));
    set('one', true);
    await rig.give('alarm.acknowledge', client.store.all[0].id);
    rig.fail('miscount', 'WT');
    await rig.clock.run(300);
    expect([client.store.size, walks.flatMap(({ mock }) => mock.calls)]).toEqual([2, []]);
  });

  test('come as changes from a viewer server too, and survive its reading the journal afresh', async () => {
    const { rig, set, truth } = await serve();
    let memory = emptyMemory();
    const disk = { thread: { call: async () => ({ memory: saveMemory(memory) }) } };
    const mirror = new ViewerRailway(site, disk, rig.clock, () => undefined);
    const live = new Live({ railway: mirror.railway, recorder: mirror }, rig.clock, '');
    const client = connect(live, { alarms: 'changes', user: { name: 'vi', role: 'viewer' } });
    expect(client.store.all).toMatchObject([{ message: expect.stringContaining('Nothing here is live') }]);
    await mirror.take(undefined);
    mirror.setBehind(undefined);
    let following = true;
    rig.control.recorder.onEntry((entry) => following && mirror.take([{ entries: [{ entry }] }]));
    for (const key of ['a', 'b']) set(key, true);
    expect(client.lists().at(-1)).toMatchObject({ alarms: [{ message: 'b' }], alarmsGone: [] });
    following = false;
    await rig.give('alarm.acknowledge', client.store.get('a').id);
    set('a', false);
    set('c', true);
    memory = rig.control.railway.memory;
    await mirror.take(undefined);
    await rig.clock.run(200);
    expect([asSent(client.store.all), client.store.size]).toEqual([asSent(truth()), 2]);
  });
});

describe('a desk', () => {
  async function deskThat(answers) {
    const { rig, live } = await serve();
    const client = connect(live, { answers });
    client.pinged = ({ at }) => client.say({ type: 'pong', seenAt: at });
    await rig.give('area.take', 'WC');
    const goneAfter = async (seconds) => {
      for (let left = seconds; left > 0; left--) await (rig.clock.advance(1000), rig.clock.run(0));
      return rig.control.railway.centre.areas[0].gone;
    };
    return { client, goneAfter };
  }

  test('that is a script need only answer the pings of the WebSocket, and is sent no others', async () => {
    const { client, goneAfter } = await deskThat(false);
    expect([await goneAfter(40), client.messages.some(({ type }) => type === 'ping')]).toEqual([false, false]);
  });

  test('whose page hangs has gone, though its browser answers, and is back when the page is', async () => {
    const { client, goneAfter } = await deskThat(true);
    const { pinged } = client;
    expect(await goneAfter(40)).toBe(false);
    client.pinged = () => undefined;
    expect(await goneAfter(24)).toBe(true);
    client.pinged = pinged;
    expect(await goneAfter(2)).toBe(false);
  });

  test('whose page answers only what it was sent long ago has gone', async () => {
    const { client, goneAfter } = await deskThat(true);
    client.pinged = ({ at }) => client.say({ type: 'pong', seenAt: at - 6000 });
    expect(await goneAfter(24)).toBe(true);
  });

  test('may be behind a print dialog for two minutes, and no longer', async () => {
    const { client, goneAfter } = await deskThat(true);
    client.say({ type: 'printing' });
    client.pinged = () => undefined;
    expect([await goneAfter(120), await goneAfter(24)]).toEqual([false, true]);
  });
});
