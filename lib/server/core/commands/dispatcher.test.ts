import { beforeEach, expect, test, vi } from 'vitest';
import { loadSite } from '../../../site/read/folder';
import { rigFor } from '../../../testing/rig';
import { LOOP } from '../../../testing/sites';
import { confirmed } from './handler';

const site = loadSite(LOOP);
const FAULT = /^failed: The server met a fault of its own \(broken\)/;
const broken = () => {
  throw new Error('broken');
};

let logged;
beforeEach(() => {
  logged = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  return () => logged.mockRestore();
});

test.each([
  ['throws in its checks', broken],
  ['throws as it starts', () => broken],
  ['rejects', () => async () => broken()],
])('a command whose handler %s fails, is journalled, and is not run again by a repeat', async (_, handler) => {
  const rig = await rigFor(site);
  const counted = vi.fn(handler);
  rig.control.dispatcher.handle({ 'area.take': counted });
  for (let times = 2; times > 0; times--) expect(await rig.give('area.take', 'WC', { id: 'same' })).toMatch(FAULT);
  expect(rig.entries().findLast(({ type }) => type === 'outcome')).toMatchObject({ id: 'same', status: 'failed' });
  expect([counted.mock.calls.length, logged.mock.calls.length]).toEqual([1, 1]);
  expect(await rig.give('route.set', '1-3')).toMatch(/^confirmed/);
});

test('automation hears that its command failed', async () => {
  const rig = await rigFor(site);
  rig.control.dispatcher.handle({ 'area.take': () => async () => broken() });
  const user = { name: 'pat', role: 'signaller' };
  const result = rig.control.dispatcher.ask({ name: 'area.take', target: 'WC', user, from: 'test' });
  await rig.clock.run(50);
  expect((await result).status).toBe('failed');
});

test('a command ends, and says what is unknown, if storing or sharing its outcome rejects', async () => {
  const rig = await rigFor(site, { replicator: { take: () => undefined, shared: async () => broken() } });
  expect(await rig.give('area.take', 'WC')).toMatch(/^failed: Outcome unknown/);
  const alone = await rigFor(site);
  alone.control.recorder.journal.stored = async () => broken();
  expect(await alone.give('area.take', 'WC')).toMatch(/^confirmed.*could NOT be stored/);
});

test('a listener that throws does not keep the outcome from another', async () => {
  const rig = await rigFor(site);
  rig.control.dispatcher.handle({ 'area.take': () => () => confirmed('Done') });
  const request = { id: 'same', name: 'area.take', target: 'WC', user: { name: 'pat', role: 'signaller' } };
  rig.control.dispatcher.submit(request, broken);
  expect(await rig.give('area.take', 'WC', { id: 'same' })).toBe('confirmed: Done');
});

test('an examiner that throws fails the command, and what it had changed is still announced', async () => {
  const rig = await rigFor(site);
  const { recorder, dispatcher } = rig.control;
  const announced = [];
  recorder.onChanges(({ objects }) => announced.push(...objects));
  recorder.onExamined((examined) => examined.length > 0 && broken());
  const block = { type: 'blocked', object: 'MT', reason: 'Rail', by: 'pat' };
  dispatcher.handle({ 'area.take': () => () => (recorder.record(block), confirmed('Done')) });
  expect(await rig.give('area.take', 'WC')).toMatch(FAULT);
  expect(announced).toMatchObject([{ id: 'MT', blocks: [{ reason: 'Rail' }] }]);
});
