import { expect, test } from 'vitest';
import '../../components/features';
import { loadSite } from '../site/read/folder';
import { rigFor, signaller } from '../testing/rig';
import { DEMO } from '../testing/sites';
import { Store, topics } from './store';

test('each topic hears only of its own changes, and all of them of a lost server', async () => {
  const rig = await rigFor(loadSite(DEMO));
  const { railway, recorder } = rig.control;
  const store = new Store(railway.site);
  await rig.give('area.take', 'AJ');
  recorder.setDesks([signaller.name]);
  store.apply({ objects: railway.objects(), centre: railway.centre });
  recorder.onChanges((changes) => store.apply(changes));
  const heard = new Set();
  for (const topic of topics) store.changed[topic].subscribe(() => heard.add(topic));
  const after = async (action) => {
    heard.clear();
    await action();
    await rig.clock.run(4000);
    return topics.filter((topic) => heard.has(topic));
  };

  expect(await after(() => rig.fail('cut', 'branch'))).toEqual(['objects', 'integrity', 'links']);
  expect(await after(() => rig.give('route.set', '7-11'))).toEqual(['objects']);
  expect(await after(() => rig.give('block.apply', '55'))).toEqual(['objects', 'restrictions']);
  expect(await after(() => rig.give('area.take', 'TW'))).toEqual(['centre']);
  expect(await after(() => store.lose())).toEqual(topics);
});
