import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeFrame, encodeFrame } from '../../../field/protocols/describer/framing';
import { loadMemory, saveMemory } from '../../../journal/snapshot';
import { emptyMemory } from '../../../railway/journal/memory';
import { fringeFiles } from '../../../testing/fringe';
import { siteOf } from '../../../testing/loaded';
import { ManualClock } from '../../../testing/manual-clock';
import { pipeOn } from '../../../testing/pipe';
import { loopFiles } from '../../../testing/sites';
import { Control } from '../../../server/core/control';

const idle = { open: () => undefined, write: () => undefined, reset: () => undefined, close: async () => undefined };

/** A server whose only live link is to its neighbour. Its trains are stepped by hand. */
function serverOn(site, transport, clock, memory = emptyMemory()) {
  const life = { alive: true };
  const own = {
    wallMs: () => clock.wallMs(),
    monotonicMs: () => clock.now,
    after: (ms, action) => clock.after(ms, () => life.alive && action()),
  };
  const openTransport = (address) => (address === site.describer.neighbours[0].address ? transport : idle);
  const control = new Control({
    site,
    restored: { memory, seq: clock.now * 100 },
    disk: { write: async () => undefined },
    clock: own,
    openTransport,
  });
  control.start();
  const { berths } = control.features.describer.describer;
  const held = (id) => berths.held(id)?.description ?? null;
  return {
    control,
    held,
    /** What its neighbour should have. Its field is never heard, so descriptions come into doubt as time passes. */
    shown: (id) => (berths.held(id)?.doubt ? `?${held(id).slice(1)}` : held(id)),
    doubt: (id) => memory.berths.get(id)?.doubt ?? memory.berths.get(id)?.holds?.doubt,
    interpose: (into, description) =>
      berths.write({ how: held(into) ? 'replace' : 'interpose', into, description, by: 'pat' }),
    cancel: (out) => held(out) && berths.move('cancel', { out, description: held(out), by: 'pat' }),
    step: (out, into) => held(out) && berths.move('step', { out, into, description: held(out), by: '(describer)' }),
    restarted: () => ((life.alive = false), serverOn(site, transport, clock, loadMemory(saveMemory(memory)))),
  };
}

function pairOf(more, berths = '') {
  const sites = ['west', 'east'].map((side) => {
    const files = fringeFiles(side, 'serial: cable', `silenceMs: 1000, ${more}`);
    return siteOf({
      ...files,
      'site.yaml': files['site.yaml'].replace('FAR: {}', `FAR: {}${side === 'east' ? berths : ''}`),
    });
  });
  return () => {
    const clock = new ManualClock();
    const pipe = pipeOn(clock);
    const [west, east] = sites.map((site, at) => serverOn(site, pipe.end(at), clock));
    const pair = { clock, pipe, west, east };
    pair.said = (from) =>
      pipe.written.flatMap((each) =>
        each.from === from && !/ C[QT] /.test(each.text) ? each.text.slice(15, -6).trim() : [],
      );
    pair.shared = () => {
      const { west, east } = pair;
      return [
        [west.shown('EAST'), west.held('2'), west.shown('3'), west.held('FAR')],
        [east.held('1'), east.shown('WEST'), east.held('FAR'), east.shown('3')],
      ];
    };
    return pair;
  };
}

describe('initialisation', () => {
  test('by CI alone sends every transmitted berth, with ours and again on theirs', () => {
    const { clock, west, said, pipe } = pairOf('initialise: CI')();
    west.interpose('3', '1A23');
    clock.advance(500);
    expect(said(0)).toEqual(['CI', 'CC W003 1A23', 'CB H001', 'ACK', 'CC W003 1A23', 'CB H001']);
    const types = pipe.written.map(({ from, text }) => `${from}${text.split(' ')[3]}`);
    expect(types.indexOf('0CI')).toBeGreaterThan(types.indexOf('1CT'));
    expect(types.indexOf('1CT')).toBeGreaterThan(types.indexOf('0CQ'));
  });

  test('by CI and CY asks for each received berth, and sends no CB or CC', () => {
    const { clock, west, east, said } = pairOf('initialise: CY, request: CIINTL')();
    west.interpose('3', '1A23');
    clock.advance(500);
    expect([said(0), east.held('FAR')]).toEqual([
      ['CIINTL', 'ACK', 'CY E003', 'CY H002', 'CF W003 1A23', 'CF H001'],
      '1A23',
    ]);
  });

  test('waits for a message other than CQ', () => {
    const clock = new ManualClock();
    const pipe = pipeOn(clock);
    serverOn(siteOf(fringeFiles('west', 'serial: cable')), pipe.end(0), clock);
    const { session } = decodeFrame(pipe.written[0].text.trimEnd());
    const say = (count, message) => (
      pipe.end(1).write(Buffer.from(encodeFrame({ session: 7, heard: session, count, message }))),
      clock.advance(10)
    );
    const asked = () => pipe.written.some(({ text }) => text.includes(' CI '));
    for (const count of [0, 1]) say(count, { type: 'CQ' });
    expect(asked()).toBe(false);
    say(2, { type: 'CC', to: 'ZZZZ', description: '1A23' });
    expect(asked()).toBe(true);
  });
});

test('a handover berth is stepped into by one end and out of by the other, to COUT where the next berth is not transmitted', () => {
  const { clock, pipe, west, east, said } = pairOf('initialise: CY')();
  clock.advance(1500);
  pipe.written.length = 0;
  for (const [description, next] of [
    ['1A01', '3'],
    ['1A02', '5'],
  ]) {
    west.interpose('3', description);
    west.step('3', 'EAST');
    clock.advance(20);
    expect([west.held('EAST'), east.held('1'), east.held('FAR')]).toEqual([description, description, null]);
    east.step('1', next);
    clock.advance(20);
    expect([west.held('EAST'), west.held('FAR')]).toEqual([null, '1A01']);
  }
  expect([said(0), said(1)]).toEqual([
    ['CC W003 1A01', 'CA W003 H001 1A01', 'CC W003 1A02', 'CA W003 H001 1A02'],
    ['CA H001 E003 1A01', 'CA H001 COUT 1A02'],
  ]);
});

describe('at a handover berth', () => {
  function handing(berths) {
    const pair = pairOf('initialise: CI', berths)();
    const { clock, pipe, west, east } = pair;
    clock.advance(1500);
    return Object.assign(pair, {
      give: (description) => (west.interpose('3', description), west.step('3', 'EAST'), clock.advance(50)),
      outage(meanwhile = () => undefined) {
        pipe.lose = () => true;
        clock.advance(5000);
        meanwhile();
        pipe.lose = () => false;
        clock.advance(3000);
      },
      alarms: () => east.control.railway.alarms().map(({ message }) => message),
    });
  }
  const QUEUE = ', 1: { ripple: Q }, Q: {}';

  test('cancelling one train of a queue leaves the other', () => {
    const { clock, west, east, give } = handing(QUEUE);
    for (const each of ['1A01', '1A02']) give(each);
    east.cancel('1');
    clock.advance(50);
    expect([west.held('EAST'), east.held('1')]).toEqual(['1A02', '1A02']);
    give('1A03');
    west.cancel('EAST');
    clock.advance(50);
    expect(['1', 'Q'].map(east.held)).toEqual(['1A02', null]);
  });

  test('a train that was given during a failure queues behind one that waits, or overwrites it under an alarm', () => {
    const [queued, bare] = [handing(QUEUE), handing()];
    for (const { give, outage } of [queued, bare]) {
      give('1A01');
      outage(() => give('1A02'));
    }
    expect(['1', 'Q'].map(queued.east.held)).toEqual(['1A01', '1A02']);
    expect(bare.alarms()).toContain('1A02 has overwritten 1A01 in berth 1');
  });

  test('a description that is overwritten before the neighbour has heard of it is alarmed on the giving side', () => {
    const { west, give, outage } = handing();
    outage(() => (give('1A01'), give('1A02')));
    expect(west.control.railway.alarms().map(({ message }) => message)).toContain(
      '1A02 has overwritten 1A01 in berth EAST',
    );
  });

  test('every train that went on undescribed during a failure is a candidate, and none from before it', () => {
    const { clock, east, give, outage } = handing();
    const pass = (to) => {
      const { berths } = east.control.features.describer.describer;
      berths.placeholder('3');
      berths.move('step', { out: '3', into: to, description: east.held('3'), by: '(describer)' });
    };
    pass('6');
    clock.advance(60_000);
    outage(() => (give('1A02'), pass('5'), pass('4')));
    expect(east.doubt('1')).toBe('it may have gone on as *002 or *003');
  });

  test('a description in doubt is passed on as such, and whole once it is confirmed', () => {
    const { clock, west, east } = handing();
    const { berths } = west.control.features.describer.describer;
    const after = (action) => (action(), clock.advance(50), ['FAR', '1'].map((id) => [east.held(id), east.doubt(id)]));
    const [empty, unsure] = [
      [null, undefined],
      ['?A01', 'other is not sure which train it is'],
    ];
    west.interpose('3', '1A01');
    expect(after(() => berths.doubtTrain('3', 'of a gap'))).toEqual([unsure, empty]);
    expect(after(() => west.step('3', 'EAST'))).toEqual([empty, unsure]);
    expect(after(() => berths.confirm('EAST', 'pat'))).toEqual([empty, ['1A01', undefined]]);
  });

  test('a description in doubt leaves the giver when the neighbour steps it on, and stays in doubt there', () => {
    const { clock, west, east, outage } = handing();
    west.interpose('5', '1A01');
    west.control.features.describer.describer.berths.doubtTrain('5', 'of a gap');
    west.step('5', 'EAST');
    outage();
    east.step('1', '5');
    clock.advance(50);
    expect([west.held('EAST'), east.held('5'), east.doubt('5')]).toEqual([null, '?A01', expect.any(String)]);
  });

  test.each([
    ['is heard', (pair, action) => (action(), pair.clock.advance(50))],
    ['has failed', (pair, action) => pair.outage(action)],
  ])("a neighbour's placeholder overwrites no real description while the link %s", (_, during) => {
    const [waiting, ahead] = [handing(), handing()];
    waiting.give('1A01');
    during(waiting, () =>
      waiting.west.control.features.describer.describer.berths.write({
        how: 'step',
        into: 'EAST',
        description: '*001',
        by: '(describer)',
      }),
    );
    during(ahead, () => {
      ahead.east.interpose('1', '1A01');
      ahead.west.control.features.describer.describer.berths.placeholder('EAST');
    });
    for (const { west, east } of [waiting, ahead])
      expect([west.held('EAST'), east.held('1')]).toEqual(['1A01', '1A01']);
    expect(waiting.alarms()).toContain('An undescribed train has entered berth 1, which holds 1A01');
  });

  test('a namesake elsewhere does not pass for its train, and a step back is told', () => {
    const { clock, west, east, give, outage } = handing();
    east.interpose('6', '1A01');
    give('1A01');
    outage();
    expect([west.held('EAST'), east.held('1')]).toEqual(['1A01', '1A01']);
    east.step('1', '3');
    clock.advance(50);
    east.control.features.describer.describer.berths.move('return', {
      out: '3',
      into: '1',
      description: '1A01',
      by: '(describer)',
    });
    clock.advance(50);
    expect(['EAST', 'FAR'].map(west.held)).toEqual(['1A01', null]);
  });

  test('a train that may have gone on undescribed during a failure is not shown as live', () => {
    const { east, give, outage, alarms } = handing();
    outage(() => (give('1A02'), east.control.features.describer.describer.berths.placeholder('3')));
    expect([east.held('1'), east.doubt('1')]).toEqual(['1A02', 'it may have gone on as *001']);
    expect(alarms().join()).toContain('1A02 was handed over while the link was down');
  });
});

test('a transmit-only link tells a reporting system everything, and expects no answer', () => {
  const clock = new ManualClock();
  const pipe = pipeOn(clock);
  const site = siteOf(
    loopFiles({
      'site.yaml': [
        [/$/, 'describer: { neighbours: { smart: { serial: x, transmitOnly: true, transmit: [1, 3] } } }\n'],
      ],
    }),
  );
  const server = serverOn(site, pipe.end(0), clock);
  clock.advance(60_000);
  server.interpose('1', '1A23');
  server.step('1', '3');
  server.step('3', 'EAST');
  const said = pipe.written.map(({ text }) => text.slice(15, -6).trim()).filter((text) => !/^C[QT]/.test(text));
  expect(said).toEqual(['CB 0001', 'CB 0003', 'CC 0001 1A23', 'CA 0001 0003 1A23', 'CA 0003 COUT 1A23']);
  expect(server.control.railway.centre.sources).toMatchObject([{ status: 'up' }]);
});

describe.each(['CI', 'CY'])('with %s, two servers agree again', (mode) => {
  const fresh = pairOf(`initialise: ${mode}`);
  const exchange = [
    ({ west }) => west.interpose('3', '1A01'),
    ({ west }) => west.step('3', 'EAST'),
    ({ east }) => east.step('1', '5'),
    ({ east }) => east.interpose('3', '2B02'),
    ({ east }) => east.step('3', 'WEST'),
  ];

  test.each([
    ['both ways', [0, 1]],
    ['eastwards', [0]],
    ['westwards', [1]],
  ])('after the link was cut %s at each frame of a start and a handover', (_, ways) => {
    let frames = Infinity;
    for (let cutAt = 0; cutAt <= frames; cutAt++) {
      const pair = fresh();
      const { clock, pipe, west, east } = pair;
      pipe.lose = (_, from) => pipe.written.length > cutAt && ways.includes(from);
      for (const act of [() => undefined, ...exchange]) {
        act(pair);
        clock.advance(100);
      }
      frames = pipe.written.length;
      clock.advance(3000);
      pipe.lose = () => false;
      clock.advance(3000);
      const [ours, theirs] = pair.shared();
      expect(ours, `cut at frame ${cutAt}`).toEqual(theirs);
      // The train is in one place: handed on, or still in the handover berth if the other end never heard of it.
      expect([east.held('1'), east.held('5')].filter(Boolean), `cut at frame ${cutAt}`).toEqual(['1A01']);
      expect([west.held('2'), ...['2', 'FAR'].map(west.doubt), ...['1', 'FAR'].map(east.doubt)]).toEqual([
        '2B02',
        ...Array(4).fill(undefined),
      ]);
    }
    expect(frames).toBeGreaterThan(20);
  });

  test('whatever both do, through lost frames, cuts and restarts', () => {
    const step = fc.record({
      side: fc.constantFrom('west', 'east'),
      act: fc.constantFrom(
        'new',
        'new',
        'give',
        'give',
        'take',
        'take',
        'meddle',
        'cancel',
        'lose',
        'cut',
        'mend',
        'restart',
      ),
      at: fc.nat(1),
      waitMs: fc.constantFrom(0, 0, 3, 20, 300, 1500),
    });
    const property = fc.property(fc.array(step, { minLength: 5, maxLength: 25 }), (steps) => {
      const pair = fresh();
      let [cut, losing, count] = [false, 0, 10];
      pair.pipe.lose = () => cut || losing-- > 0;
      pair.clock.advance(500);
      for (const { side, act, at, waitMs } of steps) {
        const [server, handover] = [pair[side], side === 'west' ? ['EAST', '2'] : ['WEST', '1']];
        if (act === 'new' || act === 'meddle') server.interpose(act === 'new' ? '3' : handover[at], `1A${count++}`);
        if (act === 'give') server.step('3', handover[0]);
        if (act === 'take') server.step(handover[1], at ? '3' : '5');
        if (act === 'cancel') server.cancel(handover[at]);
        if (act === 'lose') losing = 1;
        if (act === 'cut' || act === 'mend') cut = act === 'cut';
        if (act === 'restart') pair[side] = server.restarted();
        pair.clock.advance(waitMs);
      }
      cut = false;
      pair.clock.advance(4000);
      const [ours, theirs] = pair.shared();
      expect(ours).toEqual(theirs);
    });
    fc.assert(property, { numRuns: 300, seed: 7 });
  });
});

test('a frame is as the docs give it, and no change of one character gets through as another message', () => {
  const frame = {
    session: 0x1a2b,
    heard: 0x77c0,
    count: 5,
    message: { type: 'CA', from: '0012', to: '01 *', description: '1A23' },
  };
  const line = encodeFrame(frame).trimEnd();
  expect(decodeFrame(line)).toEqual(frame);
  for (let at = 0; at < line.length; at++) {
    for (const other of ['', '0', 'A', ' ', '\xff', `${line[at]}${line[at]}`].filter((each) => each !== line[at]))
      expect(decodeFrame(line.slice(0, at) + other + line.slice(at + 1))).toBeUndefined();
  }
  expect(encodeFrame({ ...frame, message: { ...frame.message, to: '0014' } })).toBe(
    '1A2B 77C0 0005 CA 0012 0014 1A23 12A0\n',
  );
});
