import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readBatch } from '../../../field/protocols/feed/messages';
import { RecordingSource } from '../../../field/protocols/feed/recording';
import { isActive } from '../feed-objects';
import { readSop } from '../settings/sop';
import { dataPath, hasData } from '../../../testing/data';
import { feedFiles, td } from '../../../testing/feed';
import { signaller } from '../../../testing/rig';
import { watchFeed } from '../../../testing/watched-feed';

const sop = (area) => readFileSync(dataPath(`describer/sop/${area}.json`), 'utf8');

const watch = (settings = 'stomp: 127.0.0.1:1', sourceOn) => watchFeed(feedFiles(settings), sourceOn);

describe.skipIf(!hasData)('a feed', () => {
  test('is not believed about what it said before the computer slept', () => {
    const feed = watch();
    feed.hear('CC', { to: 'BH39', descr: '1A23' });
    feed.clock.wallOffset += 7_200_000;
    feed.hear('CC', { to: 'BH79', descr: '2B45' });
    expect(feed.berths()).toEqual(['BM:BH39 1A23?', 'BM:BH79 2B45']);
  });

  test.each(['AN', 'BM', 'CE', 'HG', 'M1'])(
    "reads every bit of %s's table, with bit 0 the least significant",
    (area) => {
      const { bits, warnings } = readSop(sop(area));
      expect(warnings).toEqual([]);
      const entries = Object.entries(JSON.parse(sop(area)).mappings).flatMap(([address, byte]) =>
        Object.entries(byte).map(([bit, each]) => ({ address, bit, ...each })),
      );
      expect(bits).toHaveLength(entries.length);
      for (const { address, bit, berth, set_state: sense } of entries.filter(({ type }) => type === 'SIG')) {
        const off = bits.filter(
          (each) => each.type === 'SIG' && isActive(each, { [parseInt(address, 16)]: 2 ** bit }) === (sense === 'OFF'),
        );
        expect(off.map(({ name }) => name)).toEqual([berth]);
      }
    },
  );

  test('drives signals, routes and berths, leaves unknown what it has not heard, and is read-only', async () => {
    const feed = watch();
    const { address, bit } = readSop(sop('BM')).bits.find(({ name }) => name === 'BH39');
    expect([feed.control.isReady, feed.shown('BH39'), feed.berths()]).toEqual([
      true,
      expect.stringMatching(/nothing has come/),
      [],
    ]);
    feed.hear('CA', { from: 'STIN', to: 'BH39', descr: '*X**' });
    expect([feed.shown('BH39'), feed.shown('T1'), feed.berths()]).toEqual([
      'its bit has not been heard yet',
      'the feed does not report it',
      ['BM:BH39 *X**'],
    ]);
    feed.hear('SH', { address: '00', data: '00000010' });
    expect([feed.shown('BH39'), feed.shown('BH39-BH79')]).toEqual(['stop', true]);
    feed.hear('SF', { address: address.toString(16).padStart(2, '0'), data: (2 ** bit).toString(16).padStart(2, '0') });
    expect(feed.shown('BH39')).toBe('clear');
    feed.hear('CA', { from: 'BH39', to: 'COUT', descr: '1A23' });
    feed.hear('CC', { to: 'COUT', descr: '1A23' });
    feed.hear('CC', { to: 'B*79', descr: 'Pl_2' });
    expect(feed.berths()).toEqual(['BM:BH39 null', 'BM:B*79 Pl_2']);
    for (const [name, target] of [
      ['route.cancel', 'BH39-BH79'],
      ['block.apply', 'T1'],
      ['berth.cancel', 'BM:B*79'],
    ])
      expect((await feed.control.dispatcher.ask({ name, target, user: signaller, from: 'test' })).reason).toMatch(
        /read-only/,
      );
  });

  test('loses an area that goes quiet, and believes afterwards only what it hears again', () => {
    const feed = watch('stomp: 127.0.0.1:1, quietMs: 1000');
    feed.hear('SG', { address: '00', data: '00000000' });
    feed.hear('CC', { to: 'BH39', descr: '1A23' });
    feed.clock.advance(900);
    feed.hear('CT', { report_time: '0000' });
    feed.clock.advance(900);
    expect([feed.shown('BH39'), feed.alarms()]).toEqual(['stop', ['Allington Junction has gone quiet on feed nr']]);
    feed.clock.advance(100);
    expect([feed.shown('BH39'), feed.shown('T1'), feed.berths()]).toEqual([
      expect.stringMatching(/gone quiet/),
      expect.stringMatching(/gone quiet/),
      ['BM:BH39 1A23?'],
    ]);
    feed.hear('CT', { report_time: '0000' });
    expect([feed.shown('BH39'), feed.berths(), feed.alarms().length]).toEqual([
      'its bit has not been heard yet',
      ['BM:BH39 1A23?'],
      1,
    ]);
  });

  test.each([
    [59_000, 'stop'],
    [61_000, 'its bit has not been heard yet'],
  ])('after %i ms away shows "%s", and takes no backlog for the present', (awayMs, shown) => {
    const feed = watch();
    feed.hear('SG', { address: '00', data: '00000000' });
    feed.listener.failed('connection closed');
    expect([feed.shown('BH39'), feed.alarms()]).toEqual([
      expect.stringMatching(/feed nr has failed/),
      ['Feed nr has failed: connection closed'],
    ]);
    feed.clock.advance(awayMs);
    feed.listener.connected();
    feed.hear('CC', { to: 'BH39', descr: '1A23' }, feed.clock.wallMs() - 130_000);
    expect([feed.shown('BH39'), feed.berths()]).toEqual([expect.stringMatching(/messages are old/), ['BM:BH39 1A23?']]);
    feed.hear('CT', { report_time: '0000' });
    expect([feed.shown('BH39'), feed.berths()]).toEqual([shown, ['BM:BH39 1A23']]);
  });

  test('plays a recording at its own pace, in the order of arrival', () => {
    const times = [10_000, 20_000, 5000, 30_000];
    const batch = readBatch(
      JSON.stringify([
        ...times.map((time, at) => td('CC', 'BM', { to: 'BH39', descr: `1A0${at}` }, time)),
        { XX_MSG: {} },
      ]),
    );
    const feed = watch('recording: r.json', (clock) => new RecordingSource(batch, 10, clock));
    const seen = [0, 999, 1, 1000].map((ms) => (feed.clock.advance(ms), feed.berths()[0].slice(-4)));
    expect([seen, feed.control.features.describer.describer.counts()]).toEqual([
      ['1A00', '1A00', '1A02', '1A03'],
      { nr: { received: 4, skipped: 1 } },
    ]);
  });
});
