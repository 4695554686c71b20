import { describe, expect, test } from 'vitest';
import { siteOf } from '../../testing/loaded';
import { rigFor } from '../../testing/rig';
import { grownSite, starterFiles } from '../../testing/starter';

const lost = (rig) => rig.control.railway.objects().flatMap(({ id, integrity }) => (integrity === 'lost' ? id : []));

describe('a Dupline', () => {
  const site = grownSite('dupline');

  test('loses only what is wired to a failed module, and needs a further scan once it recovers', async () => {
    const rig = await rigFor(site);
    rig.fail('failed', 'main-TXA');
    await rig.clock.run(300);
    expect([lost(rig), rig.alarms()]).toEqual([['WT', 'AT', 'MT', 'LT'], ['Dupline module TXA (main) has failed']]);
    const seen = [];
    rig.control.recorder.onChanges(() => seen.push([rig.view('main-TXA').state.ok, rig.view('WT').integrity]));
    rig.restore('failed', 'main-TXA');
    await rig.clock.run(300);
    expect([seen[0], seen.at(-1)]).toEqual([
      [true, 'lost'],
      [true, 'ok'],
    ]);
  });

  test('with one heartbeat stopped is still believed, under a low alarm', async () => {
    const rig = await rigFor(site);
    rig.fail('indicate', 'BEAT1.beat');
    await rig.clock.run(30_000);
    expect([lost(rig), rig.alarms(), rig.view('BEAT1').state.condition]).toEqual([
      [],
      ['Link to Wattle Creek: heartbeat BEAT1DUP_FR has stopped'],
      'alarm',
    ]);
  });

  test('is frozen when both stop, though it still answers, and live again when one moves', async () => {
    const rig = await rigFor(site);
    await rig.clock.run(6000);
    rig.fail('frozen', 'main');
    await rig.clock.run(9000);
    expect(lost(rig)).toEqual([]);
    await rig.clock.run(6500);
    expect([lost(rig).length, rig.alarms()]).toEqual([
      site.objects.length,
      ['Link to Wattle Creek has failed: its indications have frozen'],
    ]);
    rig.restore('frozen', 'main');
    await rig.clock.run(3000);
    expect(lost(rig)).toEqual([]);
  });

  test('that was frozen before the server started is never shown', async () => {
    const rig = await rigFor(site);
    rig.fail('frozen', 'main');
    await rig.clock.run(300);
    rig.crash();
    const from = rig.entries().length;
    await rig.start();
    await rig.clock.run(1000);
    expect(
      rig
        .entries()
        .slice(from)
        .filter(({ type, status }) => type === 'indications' || status === 'up'),
    ).toEqual([]);
    expect(rig.alarms()).toEqual([expect.stringContaining('frozen')]);
  });

  test('that is duplicated changes over on a freeze', async () => {
    const rig = await rigFor(grownSite('dupline', { link: ['standby: { tcp: 127.0.0.1:10002 }'] }));
    await rig.clock.run(6000);
    rig.fail('frozen', 'main/A');
    await rig.clock.run(16_000);
    expect([rig.view('main-MASTER').state.master, lost(rig)]).toEqual(['B', []]);
  });

  test('can be read one input at a time', async () => {
    const rig = await rigFor(
      siteOf(
        starterFiles('dupline', {
          'site.yaml': [
            ['table: holding', 'table: discrete'],
            ['0x0010', '0x0600'],
          ],
        }),
      ),
    );
    const requests = new Set();
    rig.loseRequest = (bytes) => void requests.add(`${bytes[1]} ${bytes[2]} ${bytes.readUInt16BE(4)}`);
    rig.fail('occupied', 'MT');
    await rig.clock.run(4000);
    // All its answers have one shape, so each change is confirmed by a read of another.
    expect([[...requests].sort(), rig.view('MT').state.occupied]).toEqual([['2 6 1', '3 0 1', '3 0 2'], true]);
  });
});

test.each([
  ['dupline', []],
  ['imac', []],
  [{ system: 'ssi', protocol: 'modbus-rtu' }, ['indicationOnly: true']],
  [{ system: 'ssi', protocol: 'genisys' }, ['indicationOnly: true']],
])('%j %j is only ever read, whatever a signaller asks', async (system, link) => {
  const site = grownSite(system, { link });
  const rig = await rigFor(site);
  const codes = new Set();
  rig.loseRequest = (bytes) => void codes.add(bytes[site.links[0].modbus ? 1 : 0]);
  rig.crash();
  rig.simulation.station('main', 1).mode = 2;
  await rig.start();
  for (const command of [
    ['route.set', '1-3'],
    ['points.reverse', '101'],
  ])
    expect(await rig.give(...command)).toMatch(/^refused/);
  expect(await rig.give('block.apply', 'MT')).toBe('confirmed: Track MT blocked by Signaldesk');
  expect([...codes].filter((code) => ![3, 4, 0xfa, 0xfb, 0xfd].includes(code))).toEqual([]);
});

test("an iMAC's status is read after its data, so a module that fails between the two is never believed", async () => {
  const rig = await rigFor(grownSite('imac'));
  const addresses = [];
  rig.loseRequest = (bytes) => void addresses.push(bytes.readUInt16BE(2));
  rig.crash();
  await rig.start();
  expect(addresses.slice(1, 3)).toEqual([1, 257]);
  rig.fail('failed', 'main-1');
  await rig.clock.run(300);
  expect(lost(rig)).toEqual(expect.arrayContaining(['WT', '101']));
  expect(lost(rig)).not.toContain('6-WEST');
});

describe("an SSI's status", () => {
  test.each([
    ['critical', 'critical fault', true],
    ['disabled', 'disabled', true],
    ['nonCritical', 'non-critical fault', false],
  ])('%s is one alarm', async (name, words, losing) => {
    const site = grownSite('ssi');
    const rig = await rigFor(site);
    rig.fail('indicate', `STATUS.${name}`);
    await rig.clock.run(4000);
    expect(rig.alarms()).toEqual([`Interlocking Wattle Creek: ${words}`]);
    expect(lost(rig).length).toBe(losing ? site.objects.length - 2 : 0);
    expect(await rig.give('route.set', '1-3')).toMatch(losing ? /^refused: Integrity is lost/ : /^confirmed/);
  });
});
