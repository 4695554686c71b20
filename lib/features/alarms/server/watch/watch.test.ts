import { describe, expect, test } from 'vitest';
import { loadSite } from '../../../../site/read/folder';
import { hasData } from '../../../../testing/data';
import { importedSite } from '../../../../testing/loaded';
import { rigFor } from '../../../../testing/rig';
import { DEMO, LAYOUTS } from '../../../../testing/sites';
import { trafficOn } from '../../../../testing/traffic';

const demo = loadSite(DEMO);
const WATCHED = /\/(passed|put-back|under-route|occupied-sequence|cleared-sequence)$/;
const sites = [
  ['the demo', true, async () => demo],
  ['Liverpool Street', hasData, () => importedSite(LAYOUTS.liverpool)],
];

describe.each(sites)('on %s', (_, available, load) => {
  /** Runs the site's own traffic until `find` gives something to inject a fault into, and returns what that raises. */
  async function inject(find, fault, afterS = 4) {
    const traffic = trafficOn(await load());
    const { simulation } = traffic;
    let found;
    for (let left = 3600; !found && left > 0; left--) traffic.work(1, () => (found ??= injectNow()));
    function injectNow() {
      const target = find(simulation, simulation.network);
      if (target) expect(simulation.act(fault(target))).toBeUndefined();
      return target;
    }
    traffic.run(afterS);
    return { found, keys: traffic.alarms.flatMap(({ key }) => (WATCHED.test(key) ? key : [])) };
  }
  const berthOf = (network, id) => network.leg(network.find(id).approach).track;
  const approached = (simulation, network) =>
    [...simulation.interlocking.set.values()].filter(({ def, entered }) => {
      const signal = network.find(def.entrance);
      return !entered && def.tracks.length > 2 && signal.approach !== undefined && simulation.aspects.isOff(signal);
    });

  test.skipIf(!available)('a track that fails by itself is occupied out of sequence', async () => {
    const lonely = ({ trackside }, network) =>
      network
        .all('track')
        .find(
          ({ id, points }) =>
            points.length > 0 &&
            trackside.under.size > 0 &&
            !network.routesOver(id).some(({ tracks }) => tracks.some((each) => trackside.under.has(each))),
        )?.id;
    const { found, keys } = await inject(
      (simulation, network) => (simulation.interlocking.nowMs > 5000 && lonely(simulation, network)) || undefined,
      (target) => ({ action: 'fail', fault: 'occupied', target }),
    );
    expect(keys).toEqual([`${found}/occupied-sequence`]);
  });

  test.skipIf(!available)('points that fail under a route are alarmed', async () => {
    const locked = (simulation, network) =>
      approached(simulation, network).find(
        ({ def, setMs }) => def.points.length > 0 && simulation.trackside.nowMs - setMs > 6000,
      )?.def.points[0].id;
    const { found, keys } = await inject(locked, (target) => ({ action: 'fail', fault: 'undetected', target }));
    expect(keys.filter((key) => !key.endsWith('put-back'))).toEqual([`${found}/under-route`]);
  });

  test.skipIf(!available)('a signal that a failure puts back in front of a train is alarmed', async () => {
    let signal;
    const ahead = (simulation, network) => {
      const setting = approached(simulation, network).find(
        ({ def, setMs }) =>
          simulation.trackside.under.has(berthOf(network, def.entrance)) && simulation.trackside.nowMs - setMs > 6000,
      );
      signal = setting?.def.entrance;
      return setting?.def.tracks.at(-1);
    };
    const { keys } = await inject(ahead, (target) => ({ action: 'fail', fault: 'occupied', target }), 2);
    expect(keys).toContain(`${signal}/put-back`);
  });

  test.skipIf(!available)('a train that vanishes leaves a track cleared out of sequence', async () => {
    let track;
    const alone = (simulation, network) => {
      const views = simulation.status().running;
      const train = views.find((each) => {
        const { legs } = network.find(each.track);
        const inside = legs.every(
          (leg) => network.onward(leg * 2).length > 0 && network.onward(leg * 2 + 1).length > 0,
        );
        const beside = legs
          .flatMap((leg) => [...network.onward(leg * 2), ...network.onward(leg * 2 + 1)])
          .map(({ step }) => network.leg(step).track);
        return (
          inside &&
          each.speedKmh > 0 &&
          !beside.some((id) => id !== each.track && simulation.trackside.occupied(id, 5000))
        );
      });
      track = train?.track;
      return train && String(train.id);
    };
    const { keys } = await inject(alone, (target) => ({ action: 'remove-train', target }), 5);
    expect(keys).toEqual([`${track}/cleared-sequence`]);
  });

  test.skipIf(!available)('a signal that is passed at danger is alarmed', async () => {
    const traffic = trafficOn(await load());
    const { simulation } = traffic;
    const held = () =>
      simulation.traffic.plans.find(
        (each) => each.wantedRoute() && simulation.status().running.find(({ id }) => id === each.id).speedKmh === 0,
      );
    for (let left = 3600; left > 0 && !held(); left--) traffic.run(1);
    const { entrance } = held().wantedRoute();
    traffic.run(3);
    expect(simulation.act({ action: 'pass-at-danger', target: String(held().id) })).toBeUndefined();
    for (let left = 120; left > 0 && !traffic.alarms.some(({ key }) => WATCHED.test(key)); left--) traffic.run(1);
    expect(traffic.alarms.flatMap(({ key }) => (WATCHED.test(key) ? key : []))).toEqual([`${entrance}/passed`]);
  });
});

test('a train that waits long at a signal is alarmed until the signal clears, and a cancellation in front of it is not', async () => {
  const rig = await rigFor({ ...demo, timing: { ...demo.timing, waitingMs: 5000 } });
  for (const track of ['DA', 'DB']) {
    rig.fail('occupied', track);
    await rig.clock.run(300);
  }
  await rig.clock.run(4000);
  expect(rig.alarms()).toEqual([]);
  await rig.clock.run(1000);
  expect(rig.alarms()).toEqual(['Signal 1 has had a train waiting for 5 s']);
  await rig.give('route.set', '1-5');
  await rig.clock.run(1500);
  expect(rig.control.railway.alarms()).toMatchObject([{ active: false }]);
  await rig.give('route.cancel', '1-5');
  await rig.clock.run(3000);
  expect(rig.alarms()).toHaveLength(1);
});

test('nothing is inferred across a loss of integrity', async () => {
  const rig = await rigFor(demo);
  rig.fail('silent', 'branch');
  await rig.clock.run(3000);
  rig.fail('occupied', 'KD');
  rig.restore('silent', 'branch');
  await rig.clock.run(4000);
  expect([rig.view('KD').state.occupied, rig.alarms().filter((text) => !/^Link/.test(text))]).toEqual([true, []]);
});

test('a train that has stood ahead since before the start does not hide a signal passed at danger', async () => {
  const rig = await rigFor(demo);
  rig.fail('occupied', 'DR');
  rig.crash();
  await rig.start();
  for (const track of ['DL', 'DM', 'DN']) {
    await rig.clock.run(2500);
    rig.fail('occupied', track);
  }
  await rig.clock.run(1500);
  expect(rig.alarms()).toContain('Signal 21 may have been passed at danger');
});
