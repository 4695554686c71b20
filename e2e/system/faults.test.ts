import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { Database } from '../../lib/journal/sqlite';
import { seeded } from '../../lib/simulator/random';
import { copySite, editFile, LOOP, scratch } from '../../lib/testing/sites';
import { until } from '../../lib/testing/until';
import { clientOf, signIn } from '../support/client';
import { addUser, onFreePorts, PASSWORD, running, signaldesk } from '../support/processes';

/** `npm run prove:faults` makes it a hundred. */
const KILLS = import.meta.env.MODE === 'long' ? 100 : 6;

async function railway() {
  const [site, data] = [await onFreePorts(copySite(LOOP, cleanUp)), scratch(cleanUp)];
  addUser(data, 'pat', 'signaller');
  const simulator = await running(['simulate', site, '--no-trains'], cleanUp);
  const args = ['serve', site, '--port', '0', '--data', data];
  let cookie;
  const serve = async () => {
    const server = await running(args, cleanUp);
    cookie ??= await signIn(server.url, 'pat', PASSWORD);
    return { server, client: await clientOf(server.url, cookie, cleanUp) };
  };
  return { site, data, args, simulator, serve, journal: join(data, 'journal.sqlite') };
}

test(
  `killed at ${KILLS} random moments, the server loses no confirmed block, acknowledgement or description`,
  { timeout: KILLS * 15_000 },
  async () => {
    const { data, simulator, serve } = await railway();
    const random = seeded(8);
    const confirmed = { blocks: [], acknowledged: [], descriptions: 0 };
    let count = 0;
    for (let kill = 0; kill <= KILLS; kill++) {
      const { server, client } = await serve();
      const held = new Set(['MT', '1'].flatMap((id) => client.objects.get(id).blocks.map(({ holder }) => holder)));
      expect(confirmed.blocks.filter((holder) => !held.has(holder))).toEqual([]);
      const waiting = (await client.get('alarms')).flatMap(({ id, acknowledged }) => (acknowledged ? [] : id));
      expect(waiting.filter((id) => confirmed.acknowledged.includes(id))).toEqual([]);
      let [{ description } = {}] = await client.get('trains');
      expect(parseInt(description ?? '0', 36)).toBeGreaterThanOrEqual(confirmed.descriptions);
      if (kill === KILLS) break;

      // Each outcome is followed at once by another command of its kind, so that the kill finds some in flight.
      const after = new Map();
      const give = (name, target, more, done) => {
        after.set(++count, done);
        client.socket.send(
          JSON.stringify({ type: 'command', id: count, name, target, seenAt: client.messages.at(-1).at, ...more }),
        );
      };
      const block = (target, holder = `gang ${count}`) =>
        give('block.apply', target, { holder }, (ok) => {
          if (ok) confirmed.blocks.push(holder);
          void setTimeout(60).then(() => block(target));
        });
      const describe = (number = count + 1) =>
        give(
          description ? 'berth.replace' : 'berth.interpose',
          '3',
          { description: number.toString(36).padStart(4, '0') },
          (ok) => {
            if (ok) [confirmed.descriptions, description] = [number, 'held'];
            describe();
          },
        );
      client.socket.on('message', (text) => {
        const { id, status, alarms = [] } = JSON.parse(text);
        if (status && status !== 'sent') after.get(id)(status === 'confirmed');
        for (const alarm of alarms.filter(({ acknowledged }) => !acknowledged))
          give('alarm.acknowledge', alarm.id, {}, (ok) => ok && confirmed.acknowledged.push(alarm.id));
      });
      block('MT');
      block('1');
      describe();
      await simulator.tell('fail miscount WT');
      await setTimeout(random() * 600);
      await server.stop('SIGKILL');
      await simulator.tell('restart');
    }
    for (const kept of [confirmed.blocks.length, confirmed.acknowledged.length, confirmed.descriptions])
      expect(kept).toBeGreaterThan(0);
    expect(signaldesk(['verify', '--data', data]).status).toBe(0);
  },
);

test.skipIf(spawnSync('prlimit', ['--version']).status !== 0)(
  'when its files can grow no more, the railway is still worked under an alarm, and all is stored once they can',
  async () => {
    const { data, serve, journal } = await railway();
    const { server, client } = await serve();
    const limit = (bytes) => spawnSync('prlimit', ['--pid', String(server.child.pid), `--fsize=${bytes}:`]);
    const alarmed = async () =>
      (await client.get('alarms')).some(({ message, active }) => active && /journal cannot/.test(message));
    await client.give('block.apply', '2');
    limit(statSync(`${journal}-wal`).size);
    expect(await client.give('block.apply', 'MT')).toMatch(/^confirmed: .*could NOT be stored/);
    expect(await alarmed()).toBe(true);
    limit('unlimited');
    await until('the disk to be back', async () => !(await alarmed()));
    await server.stop('SIGKILL');
    expect((await serve()).client.objects.get('MT').blocks).toMatchObject([{ by: 'pat' }]);
    expect(signaldesk(['verify', '--data', data]).status).toBe(0);
  },
);

test('a clean shutdown returns a pulse to rest; a faulty revision, or a damaged journal, is then refused and changes nothing', async () => {
  const { site, args, serve, journal } = await railway();
  const { server, client } = await serve();
  await client.give('route.set', '1-3');
  expect(await server.stop('SIGTERM')).toBe(0);
  const db = new Database(journal);
  const levels = db
    .prepare("SELECT event -> 'bits' ->> '$.\"1-3RSR\"' FROM entries WHERE type = 'controls'")
    .pluck()
    .all();
  db.close();
  expect(levels.filter((level) => level !== null).slice(-2)).toEqual([1, 0]);

  const refusal = (bytes) => {
    writeFileSync(journal, bytes);
    const { status, stderr } = signaldesk(args, { timeout: 20_000 });
    expect([status, readFileSync(journal).equals(bytes)]).toEqual([1, true]);
    return stderr;
  };
  const whole = readFileSync(journal);
  expect(refusal(Buffer.from(whole).fill(0x55, 4096))).toMatch(/^Cannot (open|read) .*journal.sqlite: [^\n]*\n$/);
  expect(refusal(whole.subarray(0, 6000))).toMatch(/^Cannot (open|read) .*journal.sqlite: [^\n]*\n$/);
  editFile(join(site, 'layout.yaml'), ['faces: right', 'faces: sideways']);
  expect(refusal(whole)).toMatch(/layout.yaml/);
});

test('a stopped journal is whole in its one file; and one that was emptied, cut short or altered is refused', async () => {
  const { args, serve, journal } = await railway();
  const { server, client } = await serve();
  await client.give('block.apply', '5');
  await client.get('log');
  await server.stop('SIGTERM');
  expect(existsSync(`${journal}-wal`)).toBe(false);
  const whole = readFileSync(journal);
  const alter = (sql) => () => new Database(journal).exec(sql).close();
  for (const [damage, words] of [
    [() => writeFileSync(journal, ''), /it is empty/],
    [() => writeFileSync(journal, Buffer.from(whole).fill(0, 8192, 12_288)), /damaged|malformed/],
    [alter(`UPDATE snapshots SET memory = replace(memory, 'bits', 'bats')`), /snapshot .* altered/],
    [alter(`UPDATE entries SET event = replace(event, '"5"', '"3"')`), /entry \d+ has been altered/],
    [alter('DELETE FROM entries WHERE seq = (SELECT max(seq) FROM entries)'), /removed or added/],
  ]) {
    writeFileSync(journal, whole);
    damage();
    expect(signaldesk(args, { timeout: 20_000 })).toMatchObject({ status: 1, stderr: expect.stringMatching(words) });
  }
});

test("a worksite's block on a track that has left the site goes only with the worksite", async () => {
  const { site, serve } = await railway();
  const before = await serve();
  await before.client.give('worksite.apply', 'MT', { tracks: ['MT'], holder: 'Lee' });
  await before.server.stop('SIGTERM');
  for (const file of ['layout.yaml', 'bits.csv'].map((name) => join(site, name)))
    writeFileSync(file, readFileSync(file, 'utf8').replaceAll('MT', 'MX'));
  const { client } = await serve();
  expect((await client.get('alarms')).map(({ advice }) => advice).join()).toContain('part of worksite W1, for Lee');
  expect(await client.give('block.remove', 'MT')).toMatch(/^refused: MT belongs to worksite W1/);
  expect(await client.give('worksite.renew', 'W1')).toMatch(/^failed: MT is no longer in the site/);
});
