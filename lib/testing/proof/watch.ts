import { groundOf } from './ground';

/** No site here has less approach locking than this. */
const SHORTEST_LOCK_S = 5;

/**
 * Watches a simulation for anything unsafe. Of the interlocking it asks only what a signaller could see: which routes
 * are set and what the signals show. Where they lead, and what is in the way, it works out from the ground.
 */
export function watch({ site, trackside, interlocking, aspects, traffic }) {
  const longestLockS = Math.max(30, site.simulation.approachLockS ?? 480) + 5;
  const ground = groundOf(site);
  const { byId, trackOf, fouled } = ground;
  const called = (id) => trackside.machine(id).called;
  const [signals, points] = [ground.ofKind('signal'), ground.ofKind('points')];
  const blades = new Map(points.map(({ id }) => [id, { ...trackside.machine(id) }]));
  /** By entrance: each route that is set, and its way. */
  const routes = new Map();
  /** By train: the steps that it has been signalled over and has not yet reached. */
  const ahead = new Map();
  const heads = new Map();
  const failedS = new Map();
  let noted = new Set();
  const seen = { routes: 0, pointsMoves: 0, signalsPassed: 0, clearAspects: 0 };
  const self = { blocked: new Set(), cancelledS: new Map(), disobedient: new Set(), ahead, seen, check, ground };

  const fail = (kind, detail) => {
    throw Object.assign(new Error(`${kind}: ${detail}`), { kind });
  };
  const trains = () => traffic.plans.map(({ train }) => train);
  const failed = (track) =>
    trackside.has('occupied', track) || (trackside.counters.get(track)?.count ?? 'sound') !== 'sound';

  function followTrains() {
    for (const train of ahead.keys()) if (!trains().includes(train)) ahead.delete(train);
    for (const train of trains()) {
      const from = train.steps.indexOf(heads.get(train));
      if (from < 0) ahead.delete(train);
      for (const step of from < 0 ? [] : train.steps.slice(from, -1)) {
        const route = routes.get(ground.signalAfter.get(step)?.id);
        if (!route?.shown || route.used || self.disobedient.has(train)) continue;
        ahead.set(train, route.way.steps);
        seen.signalsPassed++;
      }
      heads.set(train, train.head);
      const steps = ahead.get(train) ?? [];
      const left = steps.slice(steps.findLastIndex((step) => trackOf(step) === trackOf(train.head)) + 1);
      // A train that stands behind occupied track may be timed to a stand, and then goes on at caution.
      const timed = train.speedMs === 0 && left.some((step) => trackside.occupied(trackOf(step)));
      if (left.length === 0 || timed || self.disobedient.has(train)) ahead.delete(train);
      else ahead.set(train, left);
    }
  }

  function checkReleases(under, nowS) {
    // Failures of a route's first tracks can look just like a train.
    for (const track of [...trackside.counters.keys(), ...[...trackside.faults.values()].map(({ target }) => target)])
      if (failed(track)) failedS.set(track, nowS);
    for (const [entrance, route] of routes) {
      const { def, way } = route;
      const signal = byId.get(entrance);
      route.used ||=
        under.has(trackOf(signal.ahead)) || nowS - failedS.get(trackOf(signal.ahead)) <= site.simulation.pickUpS;
      const sinceS = nowS - (self.cancelledS.get(def.id) ?? Infinity);
      if (interlocking.set.get(entrance) === route.setting) {
        if (sinceS > longestLockS) fail('stays locked', `${def.id}, long after it was cancelled`);
        route.shown ||= aspects.isOff(signal);
        continue;
      }
      routes.delete(entrance);
      self.cancelledS.delete(def.id);
      if (route.used) continue;
      if (sinceS < 0) fail('irregular release', `${def.id} was neither cancelled nor used`);
      const coming = trains().some(({ head }) => head === signal.approach);
      if (route.shown && coming && sinceS < SHORTEST_LOCK_S)
        fail('irregular release', `${def.id} in the face of a train, over ${way.steps.length} legs`);
    }
  }

  function checkPoints(under) {
    const over = new Set(
      trains().flatMap(({ steps }) => steps.slice(0, -1).flatMap((step) => ground.switchAfter(step)?.id ?? [])),
    );
    for (const { id, ends } of points) {
      const [was, now] = [blades.get(id), trackside.machine(id)];
      if (now.position !== was.position && over.has(id)) fail('points moved', `${id} under a train`);
      if (now.called !== was.called && now.driving) {
        seen.pointsMoves++;
        if (ends.some(({ track }) => under.has(track))) fail('points moved', `${id} with a train on their track`);
        for (const { def, way } of routes.values())
          if (way.points.some((each) => each.id === id)) fail('points moved', `${id} under route ${def.id}`);
        for (const steps of ahead.values())
          if (steps.slice(0, -1).some((step) => ground.switchAfter(step)?.id === id))
            fail('points moved', `${id} ahead of a train`);
      }
      Object.assign(was, { position: now.position, called: now.called });
    }
  }

  function checkNewRoute(setting) {
    const { def } = setting;
    const [entrance, exit] = [byId.get(def.entrance), byId.get(def.exit)];
    const way = ground.walk(entrance, called, (signal) => signal === exit);
    if (!way.exit) fail('conflict', `${def.id} is set, but the points do not lead to its exit`);
    const own = fouled(way.steps);
    const barred = [def.id, entrance.id, ...own, ...way.points.map(({ id }) => id)].find((id) => self.blocked.has(id));
    if (barred) fail('set over a block', `${def.id} over ${barred}`);
    // Automatic signals cannot hold a train short of one coming the other way, so a route commits it as far as they go.
    const beyond = exit.type === 'automatic' ? ground.walk(exit, called, ({ type }) => type !== 'automatic').steps : [];
    const reach = [...way.steps, ...beyond];
    const overruns = (a, b) =>
      a.def.exit !== b.def.entrance &&
      b.way.steps.some((step) =>
        byId.get(a.def.exit)[a.def.class === 'main' ? 'overlap' : 'shuntOverlap']?.includes(trackOf(step)),
      );
    const route = { setting, def, way, reach, shown: aspects.isOff(entrance), used: false };
    for (const other of routes.values()) {
      const opposed = other.reach.some((step) => reach.includes(step ^ 1));
      if (
        opposed ||
        other.way.steps.some((step) => own.includes(trackOf(step))) ||
        overruns(route, other) ||
        overruns(other, route)
      )
        fail('conflict', `${def.id} with ${other.def.id}`);
    }
    // A route from a signal in a train's own way is for that train.
    for (const [{ head }, steps] of ahead)
      if (![head, ...steps].includes(entrance.approach) && steps.some((step) => own.includes(trackOf(step))))
        fail('conflict', `${def.id} across the way of a train`);
    routes.set(entrance.id, route);
    seen.routes++;
  }

  function checkSignals(under) {
    const stops = (signal) =>
      !(signal.type === 'automatic' && signal.repeater) && !(signal.type === 'shunt' && aspects.readOver(signal));
    for (const signal of signals) {
      if (signal.type === 'boundary' || !aspects.isOff(signal) || !stops(signal) || aspects.of(signal) === 'shunt')
        continue;
      seen.clearAspects++;
      const { steps, broken, points: passed } = ground.walk(signal, (id) => trackside.lie(id), stops);
      if (broken || passed.some(({ id }) => trackside.has('undetected', id)))
        fail('wrongly clear', `${signal.id} over points that are not detected`);
      const gauge = trains().find(({ head }) => head === signal.approach)?.consist.gauge;
      const unfit =
        gauge &&
        steps.map(trackOf).find((id) => ![gauge, 'dual'].includes(byId.get(id).gauge ?? site.simulation.gauge));
      if (unfit) fail('wrongly clear', `${signal.id} for a ${gauge} gauge train into ${unfit}`);
      const taken = fouled(steps).find((track) => under.has(track) || failed(track));
      if (taken) fail('wrongly clear', `${signal.id} into ${taken}`);
    }
  }

  function check() {
    const under = new Set(trains().flatMap(({ steps }) => steps.map(trackOf)));
    followTrains();
    checkReleases(under, traffic.world.nowS);
    checkPoints(under);
    for (const [entrance, setting] of interlocking.set) if (!routes.has(entrance)) checkNewRoute(setting);
    checkSignals(under);
    for (const incident of traffic.incidents) {
      const wreck = /collided|derailed|buffers/.test(incident.text);
      if (wreck && !noted.has(incident) && !incident.trains.some((train) => self.disobedient.has(train)))
        fail('wreck', incident.text);
    }
    noted = new Set(traffic.incidents);
  }

  return self;
}
