import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { loadSite } from '../site/read/folder';
import { rigFor } from '../testing/rig';
import { LOOP } from '../testing/sites';
import { logCsv } from './csv';
import { queriesOf } from './queries';
import { JournalStore } from './store';
import { verify } from './verify';

const loop = loadSite(LOOP);

function storeOf(events, timeOf = (seq) => seq * 1000) {
  const store = new JournalStore(':memory:');
  const entries = events.map((event, index) => ({
    entry: { seq: index + 1, at: timeOf(index + 1), event },
    objects: event.object ? [event.object] : [],
  }));
  store.write({ entries, snapshot: { seq: entries.length, memory: '{}' } });
  store.begin(loop, 'serve');
  return store;
}
const blocks = (count) =>
  Array.from({ length: count }, (_, index) => ({
    type: 'blocked',
    object: `T${index % 7}`,
    by: `user${index % 3}`,
    reason: `Job ${index + 1}.`,
  }));

function all(queries, filter, way = 'before') {
  const rows = [];
  for (let page = { next: way === 'after' ? 0 : undefined }; ;) {
    page = queries.log({ ...filter, [way]: page.next, limit: 700 });
    rows.push(...page.rows);
    if (page.next === undefined) return rows;
  }
}

test('a command is in the log with who and from where, and its bits in words', async () => {
  const rig = await rigFor(loop);
  await rig.give('route.set', '1-3');
  await rig.clock.run(1500);
  const queries = queriesOf(rig.store.db);
  expect(all(queries, { user: 'PAT' }, 'after')[0]).toMatchObject({
    kind: 'command',
    from: 'test',
    objects: ['1-3'],
    text: 'pat: Set route 1-3',
  });
  expect(
    all(queries, { kind: 'control', object: '1-3' })
      .slice(0, 2)
      .map(({ text }) => text),
  ).toEqual([expect.stringContaining('1-3RSR=0'), expect.stringContaining('1-3RSR=1')]);
  expect(all(queries, { kind: 'indication', text: '101: locked' })).toHaveLength(1);
  expect(all(queries, {}).length).toBe(rig.entries().length);
});

test('every combination of filters finds exactly its rows, both ways, across a clock that was set back', () => {
  const timeOf = (seq) => seq * 1000 - (seq > 15_000 ? 3_000_000 : 0);
  const events = blocks(24_000).map((event, index) =>
    index % 11 === 0 ? { type: 'signOut', user: event.by, from: 'here' } : event,
  );
  const queries = queriesOf(storeOf(events, timeOf).db);
  const filters = [
    { user: 'user1' },
    { object: 'T3' },
    { kind: 'protection' },
    { text: 'JOB 2' },
    { from: 11_500_000, to: 13_000_000 },
  ];
  for (let mask = 1; mask < 32; mask += 2 - (mask < 8 ? 1 : 0)) {
    const filter = Object.assign({}, ...filters.filter((_, index) => mask & (1 << index)));
    const { user, object, kind, text, from = 0, to = Infinity } = filter;
    const fits = (event, seq) =>
      (!user || (event.by ?? event.user) === user) &&
      (!object || event.object === object) &&
      (!kind || event.by) &&
      (!text || event.reason?.startsWith('Job 2')) &&
      from <= timeOf(seq) &&
      timeOf(seq) <= to;
    const expected = events.flatMap((event, index) => (fits(event, index + 1) ? index + 1 : []));
    const way = mask % 3 ? 'before' : 'after';
    expect(
      all(queries, filter, way)
        .map(({ seq }) => seq)
        .join(),
      JSON.stringify(filter),
    ).toBe((way === 'after' ? expected : expected.reverse()).join());
  }
  expect(all(queries, { text: 'Job 2.' }).map(({ seq }) => seq)).toEqual([2]);
});

test('a step of the clock is itself an entry', async () => {
  const rig = await rigFor(loop);
  rig.clock.wallOffset -= 90_000;
  await rig.give('route.set', '1-3');
  const rows = all(queriesOf(rig.store.db), {}, 'after').map(({ text }) => text);
  expect(rows[rows.indexOf('pat: Set route 1-3') - 1]).toBe('The clock was set back by 90.0 s');
});

test("users' text is safe in a spreadsheet, and comes back whole", async () => {
  const names = ['=1+1', '+a', '-a', '@a', '\t=a', ' =a', 'a,"b"\r\n=c', 'Zoë'];
  const queries = queriesOf(storeOf(names.map((user) => ({ type: 'signIn', user, from: 'here', ok: false }))).db);
  let text = '';
  for await (const part of logCsv(queries.log, {}, 99, 'Australia/Perth')) text += part;
  const rows = parse(text, { bom: true, columns: true });
  expect(rows.map(({ user }) => user)).toEqual(names.map((name, index) => (index < 6 ? `'${name}` : name)));
  expect([rows[0].time, rows[0].text]).toEqual(['1970-01-01 08:00:01.000+08:00', "'=1+1 failed to sign in from here"]);
});

describe('verify', () => {
  test.each([
    ["UPDATE entries SET event = replace(event, 'Job', 'Jab') WHERE seq IN (4, 8)", 'Entry 4 has been altered'],
    ['UPDATE entries SET at = at + 1 WHERE seq = 1', 'Entry 1 has been altered'],
    ["UPDATE entries SET user = 'other' WHERE seq = 6", 'Entry 6 has been altered'],
    ['UPDATE entries SET seal = NULL WHERE seq < 3', 'Entry 1 has been altered'],
    ['DELETE FROM entries WHERE seq = 5', 'Entry 5 has been removed'],
    ['DELETE FROM entries WHERE seq < 3', 'Entry 1 to 2 has been removed'],
    ['DELETE FROM entries WHERE seq > 8', 'The entries after 8 have been removed or added'],
    ['UPDATE snapshots SET memory = \'{"blocks":[]}\'', 'The snapshot at entry 10 has been altered'],
    ["UPDATE sites SET files = replace(files, 'Wattle', 'Rattle')", `Site revision ${loop.revision} has been altered`],
  ])('finds %s', (sql, fault) => {
    const { db } = storeOf(blocks(10));
    expect(verify(db)).toMatchObject({ entries: 10, fault: undefined });
    db.exec(sql);
    expect(verify(db).fault).toBe(fault);
  });

  test('finds a site that has gone, and nothing wrong with a name that is half a character', () => {
    const { db } = storeOf([
      { type: 'started', revision: loop.revision },
      { type: 'signIn', user: 'a\ud83d', from: 'here', ok: false },
    ]);
    expect(verify(db).fault).toBeUndefined();
    expect(verify(db.exec('DELETE FROM sites')).fault).toBe(`Site revision ${loop.revision} has been removed`);
  });

  test('finds a chain that was made again, given a seal from before', () => {
    const { seal } = verify(storeOf(blocks(6)).db);
    expect(verify(storeOf(blocks(10)).db, seal).fault).toBeUndefined();
    expect(verify(storeOf(blocks(10), (seq) => seq).db, seal).fault).toMatch(/^Entry 6 does not have that seal/);
  });
});
