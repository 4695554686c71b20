/** The desk in Chromium, with no GPU, on copies of Liverpool Street. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { range } from '../lib/util/collections';
import { importTs2 } from '../lib/importers/ts2/import';
import { post, signIn } from '../e2e/support/client';
import { dataPath, hasData } from '../lib/testing/data';
import { running } from '../e2e/support/processes';
import { LAYOUTS, scratch, writeFiles } from '../lib/testing/sites';
import { memoryMb, percentile, timed } from './measure';
import { tiled } from './tiled';

const VIEWS = 50;

/** Runs in the page. A change is on the screen by the start of the frame after the one that draws it. */
export function timeMessages() {
  window.delays = [];
  const { set } = Object.getOwnPropertyDescriptor(WebSocket.prototype, 'onmessage');
  Object.defineProperty(WebSocket.prototype, 'onmessage', {
    set(handle) {
      const timing = (event) => {
        handle(event);
        if (!/^{"type":"(changes|snapshot)/.test(event.data) || window.delays.length > 5000) return;
        requestAnimationFrame(() =>
          requestAnimationFrame(() => window.delays.push(performance.now() - event.timeStamp)),
        );
      };
      set.call(this, handle && timing);
    },
  });
}

/** Runs in the page. It moves the view in every frame, and gives the frames in a second. */
async function framesOf(gesture) {
  const [diagram, fromMs] = [document.querySelector('.diagram'), performance.now()];
  let frames = 0;
  for (; performance.now() - fromMs < 4000; frames++) {
    const back = frames % 20 >= 10;
    const at = { bubbles: true, cancelable: true, clientX: 800, clientY: 500 };
    if (gesture === 'zoom') diagram.dispatchEvent(new WheelEvent('wheel', { ...at, deltaY: back ? 60 : -60 }));
    else document.body.dispatchEvent(new KeyboardEvent('keydown', { ...at, key: back ? 'ArrowLeft' : 'ArrowRight' }));
    await new Promise(requestAnimationFrame);
  }
  return frames / ((performance.now() - fromMs) / 1000);
}

export async function signedInPage(url, cookie, cleanUp) {
  const browser = await chromium.launch({ executablePath: process.env.SIGNALDESK_BROWSER, args: ['--disable-gpu'] });
  cleanUp(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  const [name, value] = cookie.split('=');
  await page.context().addCookies([{ name, value, url }]);
  return { browser, page };
}

async function desk({ cleanUp }, copies, trains) {
  const { files } = await importTs2(readFileSync(dataPath(LAYOUTS.liverpool)), 10001);
  const site = writeFiles(join(scratch(cleanUp), 'site'), copies > 1 ? tiled(files, copies) : files);
  const server = await running(['demo', site, '--port', '0', ...(trains ? [] : ['--no-trains'])], cleanUp, {
    limitMs: 300_000,
  });
  const cookie = await signIn(server.url, 'signaller');
  const { browser, page } = await signedInPage(server.url, cookie, cleanUp);
  await page.addInitScript(timeMessages);
  const [firstMs] = await timed(async () => {
    await page.goto(server.url);
    await page.waitForFunction(() => window.delays.length > 0, undefined, { polling: 20 });
  });
  const objects = await (await fetch(`${server.url}/api/v1/objects`, { headers: { cookie } })).json();
  const tracks = objects.filter(({ kind }) => kind === 'track');
  const act = async (action) => (await post(server.url, 'simulation', action, { cookie })).json();
  return { server, browser, page, firstMs, objects, tracks, act };
}

export async function screen(bench, copies) {
  if (!hasData) return bench.skip('SIGNALDESK_TEST_DATA is not set');
  const { figure } = bench;
  const { browser, page, firstMs, objects, tracks, act } = await desk(bench, copies, false);
  figure('objects', objects.length);
  const profiler = bench.profile && (await page.context().newCDPSession(page));
  for (const step of profiler ? ['enable', 'start'] : []) await profiler.send(`Profiler.${step}`);
  figure('first live diagram, s', firstMs / 1000, { most: 2 });

  const session = await browser.newBrowserCDPSession();
  const cpuS = async () =>
    (await session.send('SystemInfo.getProcessInfo')).processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
  await setTimeout(10_000);
  const before = await cpuS();
  await setTimeout(10_000);
  figure('idle CPU, % of a core', ((await cpuS()) - before) * 10, { most: 5 });

  for (const gesture of ['pan', 'zoom']) {
    await page.keyboard.press('0');
    figure(`${gesture}, frames a second`, await page.evaluate(framesOf, gesture), { least: 30 });
  }
  await page.keyboard.press('0');
  await setTimeout(1000);
  await page.evaluate(() => (window.delays = []));
  for (const at of range(0, 60)) {
    await act({
      action: at < 30 ? 'fail' : 'restore',
      fault: 'occupied',
      target: tracks[((at % 30) * 37) % tracks.length].id,
    });
    await setTimeout(150);
  }
  figure('message to pixel, p95, ms', percentile(await page.evaluate(() => window.delays), 0.95), { most: 50 });
  if (profiler)
    writeFiles(bench.profile, {
      [`screen-${copies}.cpuprofile`]: JSON.stringify((await profiler.send('Profiler.stop')).profile),
    });
}

/** Liverpool Street's timetable at ten times its speed. It compares the least memory in the second sixth of the run and in the last. */
export async function soak(bench) {
  if (!hasData) return bench.skip('SIGNALDESK_TEST_DATA is not set');
  const { server, page, act } = await desk(bench, 1, true);
  await act({ action: 'speed', factor: 10 });
  const session = await page.context().newCDPSession(page);
  const samples = [];
  for (const view of range(0, VIEWS)) {
    await page.keyboard.press('0');
    for (let zooms = view % 5; zooms > 0; zooms--) await page.keyboard.press('+');
    await page.keyboard.press('tlas'[view % 4]);
    await setTimeout((bench.minutes * 60_000) / VIEWS);
    await session.send('HeapProfiler.collectGarbage');
    const { usedSize } = await session.send('Runtime.getHeapUsage');
    samples.push({ 'server, resident': memoryMb(server.child.pid, 'VmRSS'), 'browser, heap': usedSize / 2 ** 20 });
  }
  const sixth = Math.round(VIEWS / 6);
  for (const name of Object.keys(samples[0])) {
    const [early, late] = [samples.slice(sixth, sixth * 2), samples.slice(-sixth)].map((some) =>
      Math.min(...some.map((each) => each[name])),
    );
    bench.figure(`${name}, early, MB`, early);
    bench.figure(`${name}, late over early`, late / early, { most: 1.1 });
  }
}
