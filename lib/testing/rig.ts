import { JournalStore } from '../journal/store';
import { Control } from '../server/core/control';
import { SimulatedNeighbour } from '../simulator/field/neighbour';
import { responderFor } from '../simulator/field/responder';
import { Simulation } from '../simulator/simulation';
import { every } from '../util/time/clock';
import { ManualClock } from './manual-clock';
import { pipeOn } from './pipe';

export const signaller = { name: 'pat', role: 'signaller' };

/**
 * The server's core and the simulator on one manual clock, with each link's own bytes between them and a real SQLite journal,
 * for tests that must stop the world at an exact moment. `crash` abandons the server without a word.
 */
export async function rigFor(site, { trains = false, path = ':memory:', replicator = undefined } = {}) {
  const clock = new ManualClock();
  const simulation = new Simulation(site, () => clock.now, { trains });
  const pipes = new Map(site.describer.neighbours.map((def) => [def.id, pipeOn(clock)]));
  const neighbours = site.describer.neighbours.map(
    (def) => new SimulatedNeighbour(def, simulation, pipes.get(def.id).end(1), clock),
  );
  every(clock, 100, () => [simulation, ...neighbours].forEach((each) => each.step()));
  let ids = 0;
  let life;
  const rig = {
    clock,
    simulation,
    neighbours,
    store: new JournalStore(path),
    /** Every change of a control bit, as the interlocking saw it. */
    received: [],
    diskError: undefined,
    diskMs: 5,
    requestMs: () => 1,
    loseRequest: () => false,
    loseAnswer: () => false,
    view: (id) => rig.control.railway.view(id),
    /** Each description, as `BERTH DESCRIPTION`, with `?` where it is only the last known. */
    berths: () =>
      rig.control.railway.parts.berths
        .trains()
        .map(({ id, description, doubt }) => `${id} ${description}${doubt ? '?' : ''}`),
    alarms: () => rig.control.railway.alarms().map(({ message }) => message),
    entries: () => rig.store.db.prepare('SELECT event FROM entries').pluck().all().map(JSON.parse),
    fail: (fault, target) => simulation.act({ action: 'fail', fault, target }),
    restore: (fault, target) => simulation.act({ action: 'restore', fault, target }),

    async start({ journal = true, with: running = site, copy = false } = {}) {
      if (!journal) rig.store = new JournalStore(':memory:');
      const mine = (life = { alive: true });
      const own = {
        wallMs: () => clock.wallMs(),
        monotonicMs: () => clock.now,
        after: (delayMs, action) => clock.after(delayMs, () => mine.alive && action()),
      };
      const { store } = rig;
      store.begin(running, 'serve');
      const disk = {
        write: (write) =>
          new Promise((resolve, reject) =>
            own.after(rig.diskMs, () =>
              rig.diskError ? reject(new Error(rig.diskError)) : resolve(store.write(write)),
            ),
          ),
        recent: async (object, limit) => store.recent(object, limit),
        prune: async (beforeMs) => store.prune(beforeMs),
        exercises: async (limit) => store.exercises(limit),
        close: async () => undefined,
      };
      const openTransport = (address) =>
        pipes.get(running.describer.neighbours.find((each) => each.address === address)?.id)?.end(0) ??
        transportTo(
          running.links.find((link) => link.address === address || link.standby === address),
          address,
          own,
        );
      rig.control = new Control({
        site: running,
        restored: { ...store.restore(), copy },
        disk,
        replicator,
        clock: own,
        openTransport,
      });
      rig.beforeStart = rig.control.railway.objects();
      rig.control.start();
      await clock.run(300);
      // A station with heartbeats is not believed until one of them has moved.
      if (!running.links.some(({ heartbeats }) => heartbeats)) return;
      for (let left = 300; left > 0 && !rig.control.isReady; left--) await clock.run(100);
      await clock.run(10);
    },
    crash() {
      for (const pipe of pipes.values()) pipe.end(0).close();
      life.alive = false;
    },

    /** Starts a command, and returns the list to which its outcomes are added. */
    submit(name, target, more = {}) {
      const outcomes = [];
      rig.control.dispatcher.submit(
        { id: `c${ids++}`, name, target, user: signaller, from: 'test', late: false, ...more },
        (each) => outcomes.push(each),
      );
      return outcomes;
    },
    async outcome(outcomes) {
      for (let left = 3000; (outcomes.at(-1)?.status ?? 'sent') === 'sent'; left--) {
        if (left === 0) throw new Error('The command never ended');
        await clock.run(10);
      }
      return `${outcomes.at(-1).status}: ${outcomes.at(-1).reason}`;
    },
    give: (name, target, more) => rig.outcome(rig.submit(name, target, more)),
  };

  simulation.onControl = ({ name }, high) => rig.received.push({ name, level: Number(high), at: clock.now });
  function transportTo(link, address, own) {
    const side = address === link.standby ? 'B' : 'A';
    let listener;
    const answer = (bytes) => rig.loseAnswer(bytes, link.id, side) || own.after(1, () => listener.data(bytes));
    const receive = responderFor(simulation, link, side)(answer);
    return {
      open: (given) => (listener = given).opened(),
      write: (bytes) =>
        rig.loseRequest(bytes, link.id, side) || clock.after(rig.requestMs(link.id, side), () => receive(bytes)),
      reset: () => undefined,
      close: async () => undefined,
    };
  }

  await rig.start();
  rig.received.length = 0;
  return rig;
}
