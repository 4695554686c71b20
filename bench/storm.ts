/** Tracks flip at random, with thousands of alarms standing. Indications must still be prompt, and a desk in Chromium must still answer. */
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import WebSocket from 'ws';
import { writeFiles } from '../lib/testing/sites';
import { DRAIN_MS, measure, serverOn, serverReader, throughRelay } from './field';
import { memoryMb, timed } from './measure';
import { signedInPage } from './screen';
import { slaves } from './slaves';

const STANDING = 5000;
const BUILD_UP_MS = 10_000;
const COMMAND_EVERY_MS = 1000;
const UNANSWERED_MS = 10_000;
/** Longer than a client that takes the whole list is ever kept waiting for it. */
const SETTLE_MS = 6000;

/** A client that keeps the list of alarms, from their changes or from whole lists. */
async function alarmClient(url, cookie, form, cleanUp) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/api/v1/live?areas=WC&alarms=${form}`, {
    headers: { cookie },
  });
  cleanUp(() => socket.terminate());
  const alarms = new Map();
  let whole;
  const client = {
    bytes: 0,
    list: () => (whole ? JSON.parse(whole).alarms : [...alarms.values()]),
    size: () => alarms.size,
  };
  socket.on('message', (data) => {
    client.bytes += data.length;
    // Parsing each whole list would hold up the slaves and the other clients, which share this thread.
    if (form === 'whole') return void (whole = data.includes('"alarms":') ? data : whole);
    const message = JSON.parse(data);
    for (const id of message.alarmsGone ?? []) alarms.delete(id);
    for (const alarm of message.alarms ?? []) alarms.set(alarm.id, alarm);
  });
  await once(socket, 'message');
  return client;
}

/** Runs in the page. */
function countConnections() {
  window.connections = 0;
  window.WebSocket = class extends WebSocket {
    constructor(...args) {
      super(...args);
      window.connections++;
    }
  };
}

/** Types commands at the desk while `busy`, and gives the time from each Enter until its confirmation is on the page. */
async function workDesk(page, busy) {
  const delays = [];
  while (busy()) {
    const holds = (await page.locator('.area-summary').textContent()).includes('Controlling WC');
    const [line, answer] = holds ? ['release WC', 'now has no desk'] : ['take WC', 'You control'];
    await page.locator('#command-line').fill(line);
    const [ms] = await timed(async () => {
      await page.keyboard.press('Enter');
      const shown = (text) => [...document.querySelectorAll('[role=log] p')].at(-1)?.textContent.includes(text);
      // One that is never confirmed counts for the whole wait.
      await page.waitForFunction(shown, answer, { polling: 20, timeout: UNANSWERED_MS }).catch(() => undefined);
    });
    delays.push(ms);
    await setTimeout(COMMAND_EVERY_MS);
  }
  return delays;
}

export async function storm(bench, load) {
  const { cleanUp, figure } = bench;
  const made = await slaves(load.links, load.changesPerS, cleanUp);
  const field = { all: made.all, run: made.flip };
  const bare = await throughRelay(bench, load, field);
  const { server, cookie } = await serverOn(bench, load, field);
  const { url } = server;

  const { page } = await signedInPage(url, cookie, cleanUp);
  await page.addInitScript(countConnections);
  await page.goto(url);
  await page.getByLabel('Server live').waitFor({ timeout: 60_000 });
  await page.getByRole('button', { name: /^All alarms/ }).click();
  const [changes, whole] = [
    await alarmClient(url, cookie, 'changes', cleanUp),
    await alarmClient(url, cookie, 'whole', cleanUp),
  ];
  const connections = await page.evaluate(() => window.connections);

  await made.flicker();
  const stop = field.run();
  await setTimeout(BUILD_UP_MS);
  stop();
  await setTimeout(DRAIN_MS);

  const profiler = bench.profile && (await page.context().newCDPSession(page));
  for (const step of profiler ? ['enable', 'start'] : []) await profiler.send(`Profiler.${step}`);
  let [busy, least, wholeKbPerS] = [true, Infinity, 0];
  const counter = setInterval(() => (least = Math.min(least, changes.size())), 100);
  const [bytes, fromMs] = [whole.bytes, performance.now()];
  const [full, answers] = await Promise.all([
    measure(bench, load, field, server, serverReader, cookie, () => {
      busy = false;
      clearInterval(counter);
      wholeKbPerS = (whole.bytes - bytes) / (performance.now() - fromMs);
    }),
    workDesk(page, () => busy),
  ]);
  if (profiler) {
    writeFiles(bench.profile, {
      'storm-page.cpuprofile': JSON.stringify((await profiler.send('Profiler.stop')).profile),
    });
    await page.screenshot({ path: join(bench.profile, 'storm.png') });
  }

  for (const [name, { p99, cpu }] of Object.entries({ relay: bare, server: full })) {
    figure(`${name}: change to client, p99, ms`, p99);
    figure(`${name}: CPU, % of a core`, cpu);
  }
  figure('alarms standing, at the least', least, { least: STANDING });
  figure("p99 over the relay's", full.p99 / bare.p99, { most: 1.5 });
  figure('changes lost', Math.abs(full.lost), { most: 0 });
  figure('kB/s a client', full.kbPerS);
  figure('kB/s a client that takes the whole list', wholeKbPerS);
  figure(`desk: Enter to confirmation, worst of ${answers.length}, ms`, Math.max(...answers), { most: 1000 });
  figure('desk: times that it lost the server', (await page.evaluate(() => window.connections)) - connections, {
    most: 0,
  });
  figure('peak memory, MB', memoryMb(server.child.pid, 'VmHWM'));

  // Alarms go on clearing for a while after the last flip, so there is no one moment at which to compare.
  const byId = (alarms) => new Map(alarms.map((alarm) => [alarm.id, alarm]));
  let wrong;
  for (let tries = 20; tries > 0 && wrong !== 0; tries--) {
    await setTimeout(SETTLE_MS);
    const truth = await (await fetch(`${url}/api/v1/alarms`, { headers: { cookie } })).json();
    const shown = await page.getByRole('button', { name: /^All alarms/ }).textContent();
    wrong =
      [changes, whole].filter((client) => !isDeepStrictEqual(byId(client.list()), byId(truth))).length +
      Number(Number(/\d+/.exec(shown)[0]) !== truth.length);
  }
  figure('clients that end on a wrong list', wrong, { most: 0 });
}
