import { expect, test } from 'vitest';
import { ManualClock } from '../../../testing/manual-clock';
import { Gatherer } from './gatherer';

test('changes that come together go together, in order, with no state passed over and no alarm kept waiting', async () => {
  const [clock, sent] = [new ManualClock(), []];
  const gatherer = new Gatherer(clock, ({ objects }) => sent.push(objects.map(({ id, state }) => id + state).join()));
  const take = (id, state, more) => gatherer.take({ objects: [{ id, state }], links: undefined, ...more });
  take('A', 1);
  take('B', 1);
  take('A', 2);
  take('C', 1, { alarms: [] });
  take('B', 2);
  expect(sent).toEqual(['A1,B1', 'A2', 'C1']);
  await clock.run(2);
  expect(sent.slice(3)).toEqual(['B2']);
});
