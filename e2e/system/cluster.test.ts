import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished as cleanUp, test } from 'vitest';
import { Database } from '../../lib/journal/sqlite';
import { JournalStore } from '../../lib/journal/store';
import { STREAM, SUBJECT } from '../../lib/server/cluster/nats';
import { post, signIn } from '../support/client';
import { clusterOf, hasNats } from '../support/cluster';
import { addUser, PASSWORD, signaldesk } from '../support/processes';
import { copySite, editFile, LOOP, scratch } from '../../lib/testing/sites';
import { NODES } from '../../lib/demo/cluster';

const holders = (client, id) => client.objects.get(id).blocks.map(({ holder }) => holder);
const lone = (part) => part.args.slice(0, part.args.indexOf('--cluster'));
const written = (cluster) => readFileSync(cluster.record, 'utf8');
const alarmed = (cluster, client, words) =>
  cluster.wait(`an alarm of ${words}`, async () =>
    (await client.get('alarms')).some(({ message, active }) => active && words.test(message)),
  );

/** Starts a part with other arguments, and resolves to what it printed before it gave up. */
async function refusal(part, args) {
  part.start(args);
  expect((await once(part.child, 'close'))[0]).toBe(1);
  return part.lines.join('\n');
}

test('only the data folder of a cluster is run alone', () => {
  const [missing, lone] = [join(scratch(cleanUp), 'mistyped'), scratch(cleanUp)];
  new JournalStore(join(lone, 'journal.sqlite')).close();
  for (const data of [missing, lone])
    expect(signaldesk(['serve', LOOP, '--data', data, '--alone']).stderr).toMatch(/is not a cluster's data folder/);
  expect(existsSync(missing)).toBe(false);
});

test('options that make no sense for a cluster are refused', () => {
  const serve = (...args) => signaldesk(['serve', LOOP, '--data', scratch(cleanUp), ...args]).stderr;
  expect(serve('--viewer')).toMatch(/--viewer needs --cluster/);
  expect(serve('--cluster', '127.0.0.1:4222')).toMatch(/takes NATS addresses/);
  expect(serve('--cluster', 'nats://127.0.0.1:1', '--behind-proxy')).toMatch(/with --url/);
  expect(serve('--cluster', 'nats://127.0.0.1:1', '--url', 'https://desk.example/a?b')).toMatch(
    /--url is where browsers reach/,
  );
  expect(serve('--cluster', 'nats://127.0.0.1:1', '--alone')).toMatch(/cannot be used with/);
});

describe.skipIf(!hasNats())('a cluster', { timeout: 180_000 }, () => {
  test('takes in new and long-absent servers, shares its accounts, and says when a site revision differs', async () => {
    const cluster = await clusterOf(LOOP, cleanUp, ['a']);
    const { wait, says, cookie } = cluster;
    const [a, b, v] = ['a', 'b', 'v'].map((name) => cluster.urls.get(name));
    const desk = await cluster.client('a');
    await desk.give('block.apply', 'MT', { holder: 'early' });
    await post(a, 'users', { name: 'lee', role: 'signaller', password: PASSWORD }, { cookie });

    const wrong = cluster.part('b').args.map((each) => each.replaceAll('nats://', 'nats://control:wrong@'));
    expect(await refusal(cluster.part('b'), wrong)).toMatch(/NATS refuses our credentials/);
    addUser(cluster.dataOf('b'), 'kim', 'maintainer');
    // With a gap after the only checkpoint, the new servers must ask for another.
    await cluster.onNats((_, manager) => manager.streams.deleteMessage(STREAM, 2));
    for (const name of ['b', 'v']) cluster.part(name).start();
    await Promise.all([says('b', /Standing by/), says('v', /as a viewer server/)]);
    const turnedAway = await fetch(`${b}/api/v1/objects`, { headers: { cookie } });
    expect([turnedAway.status, (await turnedAway.json()).active]).toEqual([503, a]);
    expect((await fetch(b, { redirect: 'manual' })).headers.get('location')).toBe(a);

    // A viewer server shows the same railway, takes no command, and hears of an account's removal.
    const viewer = await cluster.client('v', await signIn(v, 'lee', PASSWORD));
    await desk.give('route.set', '2-6');
    await wait('the viewer', () => viewer.state('2-6')?.set);
    await expect
      .poll(async () =>
        [await viewer.get('objects'), await desk.get('objects')]
          .map((each) => JSON.stringify(each))
          .reduce((x, y) => x === y),
      )
      .toBe(true);
    expect(await viewer.give('route.cancel', '2-6')).toMatch(/^refused: The viewer role/);
    const closed = once(viewer.socket, 'close');
    await post(a, 'users/lee/remove', {}, { cookie });
    expect((await closed)[0]).toBe(4401);
    await cluster.onNats(async (nats) => {
      for (const subject of [
        SUBJECT,
        '$KV.signaldesk.lease',
        `$JS.API.STREAM.PURGE.${STREAM}`,
        'signaldesk.hello.standby',
      ]) {
        expect(await nats.request(subject, '{}').then((answer) => answer.string(), String)).toMatch(
          /no responders|not enabled for account/i,
        );
        nats.publish(`signaldesk.api.STREAM.MSG.GET.${STREAM}`, '{"seq":1}', { reply: subject });
      }
      await nats.request(`signaldesk.api.STREAM.MSG.GET.${STREAM}`, '{"seq":1}');
    }, 'viewer');

    // From another origin, a pass counts and a cookie does not.
    const from = async (headers) => (await fetch(`${a}/api/v1/objects`, { headers: { origin: b, ...headers } })).status;
    const { pass } = (await desk.get('session')).cluster;
    expect([
      await from({ cookie }),
      await from({ authorization: 'Bearer x' }),
      await from({ authorization: `Bearer ${pass}` }),
    ]).toEqual([403, 403, 200]);

    expect((await post(a, 'ticket', {})).status).toBe(401);
    const { ticket } = await (await post(a, 'ticket', {}, { cookie })).json();
    const resume = async () =>
      (await fetch(`${a}/api/v1/resume?ticket=${ticket}`, { redirect: 'manual' })).headers.getSetCookie().length;
    expect([await resume(), await resume()]).toEqual([1, 0]);

    // A stray message does no harm. Then b is away for longer than the stream goes back.
    await cluster.onNats((_, manager) => manager.jetstream().publish(SUBJECT, 'stray'));
    const stray = await cluster.onNats((_, manager) => manager.jetstream().publish('$KV.signaldesk.stray', 'x'));
    await cluster.onNats((_, manager) =>
      wait('a renewal', async () => (await manager.streams.info('KV_signaldesk')).state.last_seq > stray.seq),
    );
    expect(cluster.part('a').lines.join()).not.toMatch(/No longer active/);
    expect(await desk.give('block.apply', 'MT', { holder: 'after a stray' })).toMatch(/^confirmed/);
    await cluster.part('b').stop('SIGTERM');
    expect(await refusal(cluster.part('b'), [...lone(cluster.part('b')), '--alone'])).toContain(
      `${a} is working the railway`,
    );
    await desk.give('block.apply', 'MT', { holder: 'while away' });
    await cluster.part('a').stop('SIGTERM');
    const { last_seq: last } = await cluster.onNats(async (_, manager) => (await manager.streams.info(STREAM)).state);
    cluster.part('a').start();
    await says('a', /as the active server/);
    await cluster.onNats((_, manager) => manager.streams.purge(STREAM, { seq: last + 1 }));

    const site = copySite(cluster.site, cleanUp);
    editFile(join(site, 'site.yaml'), ['Wattle Creek', 'Wattle Flat']);
    cluster.part('b').start(cluster.part('b').args.with(2, site));
    await says('b', /has site revision .* only at a changeover/);
    const again = await cluster.client('a');
    await alarmed(cluster, again, /a has site revision \w+, but server b has/);
    await wait('a changeover', async () => (await again.give('server.changeOver', 'b')).startsWith('confirmed'));
    await says('b', /serving Wattle Flat/);
    const after = await cluster.client('b');
    expect(holders(after, 'MT')).toEqual(['early', 'after a stray', 'while away']);
    expect((await after.get('users')).map(({ name }) => name)).toEqual(['kim', 'pat']);
    await says('v', /Nothing here is live: this viewer server has site revision/);
    expect(
      (await after.get(`replay/frame?at=${Date.now()}`)).objects.find(({ id }) => id === 'MT').blocks,
    ).toHaveLength(3);
    for (const name of ['a', 'b', 'v']) expect(signaldesk(['verify', '--data', cluster.dataOf(name)]).status).toBe(0);
  });

  test('stops when NATS is lost; one server is then run alone on purpose, and rejoins, even with NATS emptied', async () => {
    const cluster = await clusterOf(LOOP, cleanUp, ['a', 'b']);
    const { says } = cluster;
    const [a, b] = [cluster.part('a'), cluster.part('b')];
    const desk = await cluster.client('a');
    await desk.give('block.apply', '1', { holder: 'before' });
    const followed = new Database(join(cluster.dataOf('b'), 'journal.sqlite'), { readonly: true });
    await cluster.wait('b to have that', () => followed.prepare("SELECT 1 FROM entries WHERE type = 'blocked'").get());
    followed.close();
    for (const name of NODES) await cluster.part(name).stop('SIGKILL');

    // Protection still reaches the field, but is not confirmed. Nothing else is sent.
    for (const [id, [name, target]] of [
      ['block.apply', 'LT'],
      ['block.apply', '3'],
      ['points.reverse', '101'],
      ['route.set', '2-4'],
    ].entries())
      desk.socket.send(JSON.stringify({ type: 'command', id, name, target, seenAt: desk.messages.at(-1).at }));
    await alarmed(cluster, desk, /NATS is not answering/);
    const unconfirmed = (id) => desk.objects.get(id).blocks.map((block) => block.unconfirmed);
    expect([unconfirmed('1'), unconfirmed('3')]).toEqual([[undefined], [true]]);
    await says('a', /No longer active: its lease could not be renewed/);
    expect(desk.messages.filter(({ id, status }) => typeof id === 'number' && status === 'confirmed')).toEqual([]);
    expect(
      written(cluster)
        .match(/"[^"]*","level":1/g)
        .filter((line) => /LT_BLK|101\(R|2-4/.test(line)),
    ).toEqual(['"LT_BLK(R)","level":1']);

    for (const part of [a, b]) await part.stop('SIGTERM');

    expect(await refusal(b, lone(b))).toMatch(
      /is a cluster's data folder. Its journal ends at .*, when a was active.*--alone/,
    );
    b.start([...lone(b), '--alone']);
    await says('b', /is serving/);
    const alone = await cluster.client('b');
    await alarmed(cluster, alone, /running alone/);
    await says('b', /running alone.*when a was active/);
    expect(await alone.give('block.apply', '1', { holder: 'alone' })).toMatch(/^confirmed/);

    // A server that starts meanwhile would have the lease first, but waits for the rejoining.
    a.start([...a.args, '--rejoin']);
    await says('a', /is running alone, so this one will not take over/);
    for (const name of NODES) cluster.part(name).start();
    await says('a', /--rejoin is ignored/);
    await b.stop('SIGTERM');
    expect(await refusal(b)).toMatch(/has been run alone.*--rejoin/);
    b.start([...b.args, '--rejoin']);
    await says('b', /as the active server/);
    await says('a', /Standing by/);
    const aside = readdirSync(cluster.dataOf('a')).filter((name) => name.startsWith('set-aside'));
    expect(readFileSync(join(cluster.dataOf('a'), aside[0]), 'utf8')).toContain('"type":"blocked","object":"LT"');
    const rejoined = await cluster.client('b');
    const messages = async () => (await rejoined.get('alarms')).map(({ message }) => message).join('\n');
    await cluster.wait('the lost block', async () =>
      /Signal 3 has LOST its block for pat.*server a had applied/.test(await messages()),
    );
    expect(await messages()).toMatch(/b has rejoined/);
    expect(await messages()).not.toMatch(/Signal 1 has LOST|done alone/);
    await b.stop('SIGTERM');
    await says('a', /as the active server/);
    const back = await cluster.client('a');
    expect(holders(back, '1')).toEqual(['before', 'alone']);
    expect(back.objects.get('LT').blocks).toMatchObject([{ vital: true }]);
    expect((await back.get('log?text=held for alone')).rows).toHaveLength(1);

    await a.stop('SIGTERM');
    for (const name of NODES) await cluster.part(name).stop('SIGKILL');
    for (const name of NODES) rmSync(cluster.dataOf(name), { recursive: true });
    for (const name of [...NODES, 'b']) cluster.part(name).start();
    await says('b', /no longer holds the journal/);
    a.start([...a.args, '--rejoin']);
    await says('b', /Standing by/);
    expect(holders(await cluster.client('a'), '1')).toEqual(['before', 'alone']);
    for (const name of ['a', 'b']) expect(signaldesk(['verify', '--data', cluster.dataOf(name)]).status).toBe(0);
  });

  test('says so, and moves nothing, when a server takes over without what another did alone', async () => {
    const cluster = await clusterOf(LOOP, cleanUp, ['a', 'b']);
    const [a, b] = [cluster.part('a'), cluster.part('b')];
    const desk = await cluster.client('a');
    await cluster.wait('b to be listed', async () => (await desk.get('centre')).servers.length === 2);
    // Its confirmation shows that the stream has the listing.
    expect(await desk.give('block.apply', '1')).toMatch(/^confirmed/);
    for (const part of [b, a]) await part.stop('SIGKILL');
    a.start([...lone(a), '--alone']);
    await cluster.says('a', /is serving/);
    expect(await (await cluster.client('a')).give('points.reverse', '101')).toMatch(/^confirmed/);
    await a.stop('SIGTERM');
    const before = written(cluster).length;

    b.start();
    await cluster.says('b', /as the active server/);
    const wrong = await cluster.client('b');
    const messages = async () => (await wrong.get('alarms')).map(({ message }) => message).join('\n');
    await cluster.wait('the key to be found', async () => /101.*found/.test(await messages()));
    expect(await messages()).toMatch(/lacks anything that was done alone/);
    expect([
      wrong.state('101').keyed,
      written(cluster)
        .slice(before)
        .match(/"type":"control"/g),
    ]).toEqual(['reverse', null]);
  });
});
