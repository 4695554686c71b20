import { JetStreamApiCodes, JetStreamApiError } from '@nats-io/jetstream';
import { expect, test } from 'vitest';
import { range } from '../../util/collections';
import { seeded } from '../../simulator/random';
import { ManualClock } from '../../testing/manual-clock';
import { pause } from '../../util/time/clock';
import { HelloSender } from './hello';
import { Lease } from './lease';
import { REQUEST_MS } from './nats';
import { SILENT_MS } from './node-switcher';
import { TakeoverRule } from './takeover-rule';
import { LONG_TERM_MS, LONGEST_TERM_MS, SHORT_TERM_MS, STAND_DOWN_MARGIN_MS, WRITE_MARGIN_MS } from './terms';

const [STAND_DOWN_MS, WRITE_MS] = [LONG_TERM_MS - STAND_DOWN_MARGIN_MS, LONG_TERM_MS - WRITE_MARGIN_MS];
const MAX_EXTENSION_MS = LONGEST_TERM_MS - LONG_TERM_MS;
const named = (standbys, termMs = LONG_TERM_MS) => new Map(standbys.map((each) => [each, termMs]));

const own = { instance: 'b1', name: 'b', revision: 'r1' };
const other = { instance: 'a1', name: 'a', revision: 'r1' };
const frozenClock = () => {
  const clock = { wall: 0, ms: 0, wallMs: () => clock.wall, monotonicMs: () => clock.ms, after: () => () => undefined };
  return clock;
};

test.each(['ms', 'wall'])(
  'the lease is not held once its time has gone by the %s clock, though no timer has run',
  async (hand) => {
    const clock = frozenClock();
    // The answer is slow, and the time counts from the asking.
    const lease = new Lease({ set: async () => ((clock[hand] += 900), 1) }, own, clock);
    expect(lease.held).toBe(false);
    await lease.take({ version: 0 }, () => undefined);
    clock[hand] = WRITE_MS - 1;
    expect(lease.held).toBe(true);
    clock[hand] = WRITE_MS;
    expect([lease.held, WRITE_MS < LONG_TERM_MS]).toEqual([false, true]);
  },
);

/** Reads the lease every 100 ms from now on. `at` says whether it may be taken when it reads as given at that time. */
function watching() {
  const clock = frozenClock();
  const rule = new TakeoverRule(own, clock);
  let last;
  return (ms, version, claim, pledgedUntilMs) => {
    for (; last && clock.ms < ms; clock.ms += 100) rule.mayTake(last, false);
    [clock.ms, last] = [ms, { version, claim }];
    return rule.mayTake(last, false, pledgedUntilMs);
  };
}

test('it is taken only when it has stood for its whole time, or is released; and with another site, only at a changeover', () => {
  const at = watching();
  expect([
    at(0, 1, other),
    at(5000, 2, other),
    at(4999 + LONG_TERM_MS, 2, other),
    at(5000 + LONG_TERM_MS, 2, other),
  ]).toEqual([false, false, false, true]);
  const released = (to, claim = other) => ({ ...claim, released: { to } });
  expect([at(20_000, 3, released()), at(20_000, 4, released('c')), at(23_000, 4, released('c'))]).toEqual([
    true,
    false,
    true,
  ]);
  const later = { ...other, revision: 'r2' };
  expect([
    at(30_000, 5, later),
    at(90_000, 5, later),
    at(90_000, 6, released(undefined, later)),
    at(90_000, 7, released('b', later)),
  ]).toEqual([false, false, false, true]);
});

test('a standby waits a term from its last pledge, and a server that the claim does not name waits out the respite', () => {
  const at = watching();
  const [listed, stranger] = [
    { ...other, standbys: ['b1'] },
    { ...other, standbys: ['c1'] },
  ];
  expect([0, 3999 + LONG_TERM_MS, 4000 + LONG_TERM_MS].map((ms) => at(ms, 1, listed, 4000 + LONG_TERM_MS))).toEqual([
    false,
    false,
    true,
  ]);
  const longMs = 50_000 + LONG_TERM_MS + MAX_EXTENSION_MS;
  expect([50_000, longMs - 1, longMs].map((ms) => at(ms, 2, stranger))).toEqual([false, false, true]);
});

test('the short term is only for the standby that the claim gives it to', () => {
  const claim = (terms) => ({ ...other, standbys: ['b1', 'c1'], terms });
  const taken = (terms) => {
    const at = watching();
    return [0, SHORT_TERM_MS - 1, SHORT_TERM_MS, LONG_TERM_MS].map((ms) => at(ms, 1, claim(terms)));
  };
  expect(taken({ b1: SHORT_TERM_MS })).toEqual([false, false, true, true]);
  expect(taken({ c1: SHORT_TERM_MS })).toEqual([false, false, false, true]);
});

test('its own claim does not free a standby from its pledge, unless it has just tried to write that claim', () => {
  const at = watching();
  expect([at(0, 1, other, 1), at(0, 2, own, 1)]).toEqual([false, false]);
  expect([at(0, 3, { ...other, released: { to: 'b' } }, 1), at(0, 4, own, 1)]).toEqual([true, true]);
});

test('no move to another node can cost the last renewal before standing down, or the taking of the lease', () => {
  const lostMs = REQUEST_MS + 300;
  for (const dueMs of [STAND_DOWN_MS, LONG_TERM_MS]) expect(dueMs % SILENT_MS).toBeGreaterThan(lostMs);
});

test('a reading that is older than the last is not believed, even where it says that the lease is free', () => {
  const at = watching();
  const [free, longMs] = [{ ...other, released: {} }, 1000 + LONG_TERM_MS + MAX_EXTENSION_MS];
  expect([at(0, 9, other), at(1000, 4, free), at(longMs - 1, 4, free), at(longMs, 4, free)]).toEqual([
    false,
    false,
    false,
    true,
  ]);
});

/** A lease that has named b1, and whose renewals are no longer answered. The first of those names `next`. */
async function unanswered(next = ['b1']) {
  const clock = new ManualClock();
  let answering = true;
  const lease = new Lease(
    { set: async (_, version) => (answering ? version + 1 : Promise.reject(new Error('timeout'))) },
    other,
    clock,
  );
  await lease.take({ version: 0 }, () => undefined);
  lease.standbys = named(['b1']);
  await clock.run(500);
  [answering, lease.standbys] = [false, named(next)];
  return { lease, clock };
}

test.each([
  ['counts', true, {}],
  ['is not enough if a renewal that named another standby may have gone in', false, { next: ['b1', 'c1'] }],
  ['is not enough if a renewal that named none may have gone in', false, { next: [] }],
  ['does not count once the holder has stood down', false, { afterMs: STAND_DOWN_MS }],
  ["does not count with another holder's stamp", false, { holder: 'z1' }],
])('a pledge %s', async (_, held, { next, afterMs = 5000, holder }) => {
  const { lease, clock } = await unanswered(next);
  await clock.run(afterMs);
  lease.pledge('b1', { ...lease.stampFor('b1'), ...(holder && { holder }) });
  await clock.run(WRITE_MS - afterMs);
  expect(lease.held).toBe(held);
});

test('a short term binds from when it is offered, since that renewal may have gone in', async () => {
  const { lease, clock } = await unanswered();
  lease.standbys = named(['b1'], SHORT_TERM_MS);
  await clock.run(SHORT_TERM_MS - WRITE_MARGIN_MS);
  expect(lease.held).toBe(false);
});

/**
 * Servers that share a key and say hello to each other, over a network whose paths a test can break. A path is `a>key`, `key>a`
 * or `a>b`. `delays` holds how long a message takes on it, and Infinity loses it. `termOf` gives a standby's term by its name.
 */
function world(termOf = () => LONG_TERM_MS) {
  const clock = new ManualClock();
  const [delays, servers, stored] = [new Map(), [], { version: 0 }];
  const travel = (path) =>
    delays.get(path) === Infinity ? new Promise(() => undefined) : pause(clock, delays.get(path) ?? 0);
  const ask = (from, to, answer) =>
    Promise.race([
      travel(`${from}>${to}`)
        .then(answer)
        .finally(() => travel(`${to}>${from}`)),
      pause(clock, 1000).then(() => Promise.reject(new Error('timeout'))),
    ]);

  async function run(server) {
    const { name, lease, heard } = server;
    const request = (_, text) => {
      const active = servers.find((each) => each.active && each.lease.held);
      if (!active) return Promise.reject(new Error('no responders'));
      return ask(name, active.name, () => {
        const { instance, pledge } = JSON.parse(text);
        active.heard.set(instance, { ms: clock.monotonicMs(), termMs: termOf(name) });
        active.lease.standbys = new Map(
          [...active.heard].flatMap(([each, { ms, termMs }]) =>
            clock.monotonicMs() - ms < 5000 ? [[each, termMs]] : [],
          ),
        );
        if (pledge) active.lease.pledge(instance, pledge);
        const welcome = { ...other, url: '', seq: 0, desks: [], peers: [], stamp: active.lease.stampFor(instance) };
        return { json: () => welcome };
      });
    };
    for (;;) {
      const rule = new TakeoverRule(lease.own, clock);
      const hellos = new HelloSender(
        { request },
        'standby',
        { seq: 0 },
        () => lease.own,
        clock,
        () => undefined,
      );
      const { promise: lost, resolve } = resolvers();
      for (; !server.active; await pause(clock, 100)) {
        const seen = await lease.read().catch(() => undefined);
        if (seen && rule.mayTake(seen, true, hellos.pledgedUntilMs))
          server.active = await lease.take(seen, resolve).then(
            () => true,
            () => false,
          );
      }
      hellos.stop();
      server.spells++;
      await lost;
      server.active = false;
      heard.clear();
      await pause(clock, WRITE_MS - STAND_DOWN_MS);
      await lease.release();
    }
  }
  function add(name) {
    const key = {
      get: () => ask(name, 'key', () => ({ ...stored })),
      set: (claim, version) =>
        ask(name, 'key', () => {
          if (version !== stored.version)
            throw new JetStreamApiError({ err_code: JetStreamApiCodes.StreamWrongLastSequence });
          stored.claim = claim;
          return ++stored.version;
        }),
    };
    const server = {
      name,
      lease: new Lease(key, { name, revision: 'r1' }, clock),
      heard: new Map(),
      active: false,
      spells: 0,
    };
    servers.push(server);
    void run(server);
  }
  const holders = () =>
    servers
      .filter(({ lease }) => lease.held)
      .map(({ name }) => name)
      .join();
  return {
    delays,
    servers,
    add,
    /** Who has held the lease meanwhile, in turn. */
    async run(ms) {
      const turns = [holders()];
      for (; ms > 0; ms -= 100) {
        await clock.run(100);
        if (turns.at(-1) !== holders()) turns.push(holders());
      }
      return turns;
    },
  };
}

function resolvers() {
  let resolve;
  return { promise: new Promise((given) => (resolve = given)), resolve };
}

async function inElection(names, termMs = LONG_TERM_MS) {
  const it = world(() => termMs);
  for (const name of names) {
    it.add(name);
    await it.run(2000);
  }
  for (const name of names) it.delays.set(`${name}>key`, Infinity);
  return it;
}

test.each([LONG_TERM_MS, SHORT_TERM_MS])(
  'with a term of %i ms, pledges carry the holder through an election of 27 s, and no further than the longest term',
  async (termMs) => {
    const it = await inElection(['a', 'b'], termMs);
    expect(await it.run(27_000)).toEqual(['a']);
    it.delays.clear();
    expect([await it.run(20_000), it.servers.map(({ spells }) => spells)]).toEqual([['a'], [1, 0]]);
    it.delays.set('a>key', Infinity);
    expect(await it.run(WRITE_MS + MAX_EXTENSION_MS + 100)).toEqual(['a', '']);
    expect((await it.run(LONG_TERM_MS)).at(-1)).toBe('b');
  },
);

test('a holder that is cut off gives way within the short term and half a second', async () => {
  const it = await inElection(['a', 'b'], SHORT_TERM_MS);
  it.delays.clear();
  await it.run(5000);
  for (const path of ['a>key', 'a>b', 'b>a']) it.delays.set(path, Infinity);
  expect(await it.run(SHORT_TERM_MS + 500)).toEqual(['a', '', 'b']);
});

test('with no standby, or with one of two silent, the holder has one term', async () => {
  expect(await (await inElection(['a'])).run(WRITE_MS)).toEqual(['a', '']);
  const it = await inElection(['a', 'b', 'c']);
  it.delays.set('c>a', Infinity);
  expect(await it.run(WRITE_MS)).toEqual(['a', '']);
});

test('a new server that hears only the key does not take it from a holder that hears only its standby', async () => {
  const it = await inElection(['a', 'b']);
  it.delays.set('c>a', Infinity);
  it.add('c');
  expect(await it.run(35_000)).toEqual(['a', '', 'c']);
});

test.each([
  ['long', () => LONG_TERM_MS],
  ['short', () => SHORT_TERM_MS],
  ['mixed', (name) => (name === 'b' ? LONG_TERM_MS : SHORT_TERM_MS)],
])(
  'with %s terms, however paths are broken and delayed, one way or both, two servers never hold it at once',
  { timeout: 60_000 },
  async (_, termOf) => {
    let spells = 0;
    for (const seed of range(1, 12)) {
      const [random, it, names] = [seeded(seed), world(termOf), ['a', 'b', 'c']];
      const pick = (list) => list[Math.floor(random() * list.length)];
      for (const name of names) it.add(name);
      for (let round = 0; round < 12; round++) {
        if (random() < 0.5) {
          it.delays.clear();
          await it.run(2000);
        }
        for (const from of [...names, 'key'])
          for (const to of [...names, 'key'])
            if (random() < 0.25) it.delays.set(`${from}>${to}`, pick([0, 400, 900, 6000, Infinity, Infinity]));
        expect(
          (await it.run(random() * 25_000)).filter((holders) => holders.includes(',')),
          `seed ${seed}`,
        ).toEqual([]);
      }
      for (const server of it.servers) spells += server.spells;
    }
    expect(spells).toBeGreaterThan(24);
  },
);
