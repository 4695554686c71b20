import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, onTestFinished as cleanUp, test } from 'vitest';
import { siteOf } from '../../lib/testing/loaded';
import { ROOT } from '../../lib/testing/sites';
import { until } from '../../lib/testing/until';
import { hasMbpoll, hasPymodbus, hasSocat, PYTHON, serialPair } from '../support/peers';
import { freePort, started } from '../support/processes';
import { controlFor, simulatorFor } from '../support/wired';

const LAYOUT = `tracks:
  AT: { draw: ["0,0 200,0", "50,0 110,60 200,60"] }
  BT: { draw: "200,0 300,0" }
points:
  101: { at: "50,0" }
signals:
  1: { at: "0,0", faces: right }
  E: { type: buffer, at: "300,0" }
`;

/** Every table, with addresses and bits that a slip of one, or of byte order, would miss. */
const BITS = `direction,table,address,bit,name
indication,discrete input,7,,ATKR
indication,coil,19,,BTKR
indication,input register,5,0,101NWKR
indication,input register,5,9,101RWKR
indication,input register,6,15,101WZR
indication,holding register,260,3,1NGK
indication,holding register,260,12,1RGK
indication,holding register,260,8,1-ENLR
control,holding register,40,1,1-ERSR
control,holding register,40,10,1-EUNR
control,coil,100,,101(N)R
control,coil,101,,101(C)R
control,coil,102,,101(R)R
`;

const siteAt = (link, bits = BITS, layout = LAYOUT) =>
  siteOf({
    'site.yaml': `format: 1\nname: Peer\nlinks:\n  main: { naming: microlok, bits: bits.csv, pollMs: 20, ${link} }\ninterlockings:\n  P: { link: main, stations: 1, layout: layout.yaml }\n`,
    'layout.yaml': layout,
    'bits.csv': bits,
  });
const converter = (framing, where) =>
  `system: scada2000, protocol: modbus-${framing}, firstBit: 0, firstAddress: 0, pulseMs: 200, ${where}`;

async function pymodbus(framing) {
  const cable = framing === 'rtu' && (await serialPair(cleanUp));
  const port = cable ? undefined : await freePort();
  const slave = await started(
    PYTHON,
    [join(ROOT, 'e2e/support/pymodbus-slave.py'), framing, cable ? cable.far : String(port)],
    /ready/,
    cleanUp,
  );
  return {
    where: cable ? `serial: ${cable.near}, baud: 19200` : `tcp: 127.0.0.1:${port}`,
    writes: () => [...slave.output.matchAll(/^wrote (.*)$/gm)].map(([, write]) => write),
    async set(...lines) {
      for (const line of lines) {
        const count = () => slave.output.split('set\n').length;
        const before = count();
        slave.child.stdin.write(`${line}\n`);
        await until(line, () => count() > before);
      }
    },
  };
}

describe.skipIf(!hasPymodbus() || !hasSocat())('against pymodbus as the slave', () => {
  test.each(['tcp', 'rtu'])(
    'over %s, all four tables are read, and coils and whole registers written',
    async (framing) => {
      const slave = await pymodbus(framing);
      await slave.set('d 7 1', 'c 19 1', 'i 5 1', 'i 6 32768', `h 260 ${2 ** 3 + 2 ** 8}`);
      const it = await controlFor(siteAt(converter(framing, slave.where)), cleanUp);
      await until('the key to be written', () => slave.writes().length === 2);
      expect(slave.writes().sort()).toEqual(['15 100 0,1,0', '16 40 0']);
      expect(['AT', 'BT', '101', '1'].map((id) => it.view(id).state)).toMatchObject([
        { occupied: false },
        { occupied: false },
        { lie: 'normal', locked: false },
        { aspect: 'stop' },
      ]);

      const set = it.give('route.set', '1-E');
      await until('the pulse to end', () => slave.writes().length === 4);
      await slave.set(`h 260 ${2 ** 12}`);
      expect(await set).toBe('confirmed: Route 1-E set');
      await slave.set(`h 260 ${2 ** 3 + 2 ** 8}`);
      await until('the route to go', () => !it.view('1-E').state.set);
      const keyed = it.give('points.reverse', '101');
      await until('the key', () => slave.writes().length === 5);
      await slave.set(`i 5 ${2 ** 9}`, 'd 7 0', 'c 19 0');
      expect(await keyed).toMatch(/^confirmed/);
      await until('both tracks to be occupied', () => it.view('AT').state.occupied && it.view('BT').state.occupied);
      expect(slave.writes().slice(2)).toEqual(['16 40 2', '16 40 0', '15 100 0,0,1']);
    },
  );

  test.each(['tcp', 'rtu'])(
    'over %s, its exception to a read fails the station, and names the address',
    async (framing) => {
      const slave = await pymodbus(framing);
      const it = await controlFor(siteAt(converter(framing, slave.where), BITS.replaceAll(',260,', ',300,')), cleanUp);
      await until('the alarm', () => it.alarms().length > 0);
      expect(it.alarms()).toEqual([
        expect.stringContaining('exception 2 (illegal data address) on reading holding register 300'),
      ]);
      expect(slave.writes()).toEqual([]);
    },
  );

  test('its exception to a write leaves the indications live, refuses commands, and raises an alarm', async () => {
    const slave = await pymodbus('tcp');
    await slave.set('d 7 1', 'c 19 1', 'i 5 1', 'i 6 32768', `h 260 ${2 ** 3 + 2 ** 8}`);
    const it = await controlFor(siteAt(converter('tcp', slave.where), BITS.replaceAll(',40,', ',400,')), cleanUp);
    await until('the alarm', () => it.alarms().length > 0);
    expect(it.alarms()).toEqual([
      expect.stringMatching(/refuses its controls: exception 2 .* writing holding register 400/),
    ]);
    expect(it.lost()).toEqual([]);
    expect(await it.give('route.set', '1-E')).toMatch(/^(refused|failed)/);
  });

  const DETECTOR = 'tracks:\n  AT: { draw: "0,0 200,0" }\n';

  test('as a Dupline master, a channel is the bit that the manual says', async () => {
    const slave = await pymodbus('rtu');
    // D2 is channel 25, and so bit 9 of the second register. P8 is the last bit of the eighth.
    await slave.set(`h 17 ${2 ** 9}`, `h 23 ${2 ** 15}`);
    const link = `system: dupline, table: holding, base: 0x10, heartbeats: false, ${slave.where}`;
    const it = await controlFor(siteAt(link, 'channel,module,name\nD2,M1,ATKR\nP8,M1,M1_OK\n', DETECTOR), cleanUp);
    await until('the track', () => it.view('AT').state?.occupied === false);
    await slave.set('h 23 0');
    await until('the module to fail', () => it.lost().includes('AT'));
    expect(slave.writes()).toEqual([]);
  });

  test.each(['tcp', 'rtu'])('as an iMAC over %s, a module is judged by its masked status register', async (framing) => {
    const slave = await pymodbus(framing);
    await slave.set('i 12 4', 'i 268 65285');
    const link = `system: imac, protocol: modbus-${framing}, table: input, firstBit: 1, statusMask: 0x0007, statusValue: 5, ${slave.where}`;
    const it = await controlFor(siteAt(link, 'module,bit,name\n12,3,ATKR\n', DETECTOR), cleanUp);
    await until('the track', () => it.view('AT').state?.occupied === false);
    await slave.set('i 268 7');
    await until('the module to fail', () => it.lost().includes('AT'));
    expect(it.alarms()).toEqual(['iMAC module 12 (main) has failed']);
  });
});

describe.skipIf(!hasMbpoll() || !hasSocat())('with mbpoll as the master', () => {
  test.each(['tcp', 'rtu'])(
    'the simulator over %s gives every table, obeys writes, and answers a wrong address with an exception',
    async (framing) => {
      const cable = framing === 'rtu' && (await serialPair(cleanUp));
      const { simulator, fail } = await simulatorFor(
        siteAt(converter(framing, 'tcp: 127.0.0.1:1')),
        cleanUp,
        cable || undefined,
      );
      const line = cable
        ? ['-m', 'rtu', '-b', '19200', '-P', 'none']
        : ['-m', 'tcp', '-p', String(simulator.ports[0].address.port)];
      const mbpoll = (type, address, count, ...values) =>
        new Promise((resolve) => {
          const args = [
            ...line,
            '-a',
            '1',
            '-0',
            '-1',
            '-o',
            '5',
            '-t',
            type,
            '-r',
            address,
            ...(count ? ['-c', count] : []),
            cable ? cable.near : '127.0.0.1',
            ...values,
          ];
          execFile('mbpoll', args.map(String), (error, stdout, stderr) =>
            resolve(error ? stderr : [...stdout.matchAll(/^\[\d+\]:\s+(\d+)/gm)].map(([, value]) => Number(value))),
          );
        });

      expect([await mbpoll(1, 7, 1), await mbpoll(0, 19, 1), await mbpoll(3, 5, 2), await mbpoll(4, 260, 1)]).toEqual([
        [1],
        [1],
        [1, 32768],
        [264],
      ]);
      await mbpoll(4, 40, 0, 2);
      expect([await mbpoll(4, 260, 1), await mbpoll(4, 40, 1)]).toEqual([[4096], [2]]);
      await mbpoll(4, 40, 0, 1024);
      await mbpoll(0, 100, 0, 0, 0, 1);
      await until('the points to move', async () => (await mbpoll(3, 5, 1))[0] === 512);
      await mbpoll(0, 102, 0, 0);
      expect(await mbpoll(0, 100, 3)).toEqual([0, 0, 0]);
      fail('occupied', 'AT');
      expect(await mbpoll(1, 7, 1)).toEqual([0]);
      expect(await mbpoll(3, 5, 3)).toMatch(/Illegal data address/);
      expect(await mbpoll(4, 260, 0, 1)).toMatch(/Illegal data address/);
    },
  );
});
