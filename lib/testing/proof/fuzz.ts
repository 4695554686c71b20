import { seeded } from '../../simulator/random';
import { panelFor } from '../panel';
import { watch } from './watch';

/** Longer than any timer of the sites under test. */
const SETTLE_S = 600;

/**
 * Throws random controls, trains and faults at a site, and checks it after each of them and after each quarter of a
 * second. Throws an error with a `kind` at the first unsafe thing; otherwise returns counts of what it saw.
 */
export function fuzz(site, { seed, minutes, without }) {
  const random = seeded(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const panel = panelFor(site, { trains: true, without });
  const { simulation } = panel;
  const { network, traffic, interlocking, trackside } = simulation;
  simulation.restart(true, seed, false);
  const watcher = watch(simulation);
  const [routes, points, tracks, signals] = ['route', 'points', 'track', 'signal'].map((kind) => network.all(kind));
  const story = [];
  const later = [];
  const now = () => traffic.world.nowS;
  const after = (seconds, deed) => later.push({ atS: now() + seconds, deed });
  const tell = (text) => story.push(`${now().toFixed(2)} ${text}`);

  const put = (id, levels) => {
    tell(`${id} ${JSON.stringify(levels)}`);
    const taken = panel.control(id, levels);
    watcher.check();
    return taken;
  };
  const pulse = (id, name) => put(id, { [name]: 1 }) && put(id, { [name]: 0 });
  const act = (action, target, more) => {
    const refusal = simulation.act({ action, target, ...more });
    if (!refusal) tell(`${action} ${target} ${more ? JSON.stringify(more) : ''}`);
    watcher.check();
    return !refusal;
  };
  const request = (route) => route && pulse(route.id, 'request');
  const cancel = (route) => {
    if (!route || !panel.has(route.id, 'cancel')) return;
    if (interlocking.isSet(route) && !watcher.cancelledS.has(route.id)) watcher.cancelledS.set(route.id, now());
    pulse(route.id, 'cancel');
  };
  const key = (id, position) =>
    put(id, { normal: position === 'normal', centre: position === 'centre', reverse: position === 'reverse' });
  const swing = (id) => {
    if (id === undefined) return;
    key(id, trackside.called(id) === 'normal' ? 'reverse' : 'normal');
    after(random() * 6, () => key(id, 'centre'));
  };
  const fault = (name, target, seconds) =>
    act('fail', target, { fault: name }) &&
    after(1 + random() * seconds, () => act('restore', target, { fault: name }));
  const train = () => pick(traffic.plans);
  const order = (action, trainPlan) => trainPlan && act(action, String(trainPlan.id));
  const disobey = (action) => {
    const trainPlan = train();
    if (!trainPlan) return;
    watcher.disobedient.add(trainPlan.train);
    order(action, trainPlan);
    after(60, () => order('remove-train', trainPlan));
  };
  /** Asks for whatever would do most harm on a track. */
  const attack = (track) =>
    track &&
    (random() < 0.5 ? request(pick(network.routesOver(track))) : swing(pick(network.get('track', track).points)));
  const trackIn = (steps) => steps?.length && watcher.ground.trackOf(pick(steps));
  let shuntLostS = -Infinity;

  const deeds = [
    [40, () => request(network.findOf('route', pick(simulation.wantedRoutes()) ?? ''))],
    [8, () => request(pick(routes))],
    [6, () => attack(trackIn(pick([...watcher.ahead.values()])))],
    [4, () => attack(trackIn(train()?.train.steps))],
    [4, () => attack(pick(network.crossedBy([...interlocking.locks.keys()])))],
    [4, () => attack(pick([...interlocking.locks.keys()]))],
    [7, () => cancel(pick([...interlocking.set.values()])?.def)],
    [1, () => cancel(pick(routes))],
    [1, () => cancel(interlocking.set.get(train()?.train.wayAhead(() => true).signal?.id)?.def)],
    [2, () => swing(pick(points)?.id)],
    [
      2,
      () => {
        const { id } = pick(pick([tracks, points, signals, routes]));
        if (watcher.blocked.has(id) || !put(id, { block: 1 })) return;
        watcher.blocked.add(id);
        after(random() * 40, () => watcher.blocked.delete(id) && put(id, { block: 0 }));
      },
    ],
    [1, () => fault('occupied', pick(tracks).id, 20)],
    [1, () => fault(pick(['undetected', 'obstructed']), pick(points).id, 20)],
    [0.5, () => fault('lamp', pick(signals).id, 20)],
    [0.3, () => trackside.counters.size > 0 && fault('miscount', pick([...trackside.counters.keys()]), 20)],
    [0.3, () => fault(pick(['power', 'vital']), pick(site.interlockings).id, 8)],
    [
      2,
      () => {
        const track = trackIn(train()?.train.steps);
        // Losses that ran together would be a long one, which no interlocking can tell from a train leaving.
        if (!track || now() - shuntLostS < 2 || !act('lose-shunt', track)) return;
        shuntLostS = now();
        after(0.25, () => attack(track));
      },
    ],
    [
      2,
      () =>
        act('add-train', pick(signals).id, {
          lengthM: pick([20, 60, 150]),
          gauge: site.simulation.gauge === 'dual' ? pick(['standard', 'narrow']) : undefined,
        }),
    ],
    [
      0.5,
      () => {
        const trainPlan = train();
        if (order('stop-train', trainPlan)) after(random() * 60, () => order('start-train', trainPlan));
      },
    ],
    [0.5, () => order('reverse-train', train())],
    [0.2, () => order('remove-train', train())],
    [
      1,
      () =>
        order(
          'remove-train',
          traffic.plans.find(({ train: { standingS, held } }) => standingS > (held ? 40 : 150)),
        ),
    ],
    [0.15, () => disobey(pick(['pass-at-danger', 'authorise']))],
  ];
  const total = deeds.reduce((sum, [weight]) => sum + weight, 0);
  const tick = () => {
    watcher.check();
    for (const due of later.filter(({ atS }) => atS <= now())) later.splice(later.indexOf(due), 1)[0].deed();
  };

  try {
    panel.run(minutes * 60, () => {
      tick();
      let left = random() * total * 2;
      deeds.find(([weight]) => (left -= weight) < 0)?.[1]();
    });
    traffic.closeToTraffic();
    while (traffic.plans.length > 0) order('remove-train', traffic.plans[0]);
    while (later.length > 0) panel.run(1, tick);
    for (const { def } of [...interlocking.set.values()]) cancel(def);
    const held = () => [
      ...interlocking.set.keys(),
      ...interlocking.locks.keys(),
      ...points.flatMap(({ id }) => (interlocking.pointsLocked(id) ? id : [])),
      ...routes.flatMap((route) => (interlocking.available(route) ? [] : route.id)),
    ];
    for (let left = SETTLE_S; left > 0 && held().length > 0; left -= 5) panel.run(5, tick);
    if (held().length > 0)
      throw Object.assign(new Error(`stays locked: ${held().slice(0, 8).join(', ')}`), { kind: 'stays locked' });
  } catch (error) {
    error.message += `\n${site.name}, seed ${seed}, at ${now()} s, after:\n${story.slice(-40).join('\n')}`;
    throw Object.assign(error, { story, simulation, watcher });
  }
  return watcher.seen;
}
