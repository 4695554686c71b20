import { describe, expect, test } from 'vitest';
import { systemNames, systems } from '../../lib/field/systems';
import { loadSite } from '../../lib/site/read/folder';
import { scratch, writeFiles } from '../../lib/testing/sites';
import { grownFiles, messagesOf, starterFiles } from '../../lib/testing/starter';
import { until } from '../../lib/testing/until';
import { hasSocat, serialPair } from '../support/peers';
import { controlFor, simulatorFor } from '../support/wired';

const everyWay = systemNames.flatMap((system) => systems[system].protocols.map((protocol) => [system, protocol]));
const onSerial = [
  ['microlok', 'genisys'],
  ['kingfisher', 'genisys'],
  ['dupline', 'modbus-rtu'],
  ['imac', 'modbus-rtu'],
  ['ssi', 'modbus-rtu'],
  ['scada2000', 'driver'],
];

test.each(everyWay)('init writes a %s site, by %s, that has nothing to warn of', (system, protocol) => {
  expect(messagesOf(starterFiles({ system, protocol }))).toEqual([]);
});

async function worked(system, protocol, serial, cleanUp) {
  const files = grownFiles(
    { system, protocol },
    { link: ['freezeMs: 3000'], site: [[/$/, 'simulation: { pointsTravelS: 0.2 }\n']] },
  );
  const cable = serial ? await serialPair(cleanUp) : undefined;
  const { site, fail, restore } = await simulatorFor(loadSite(writeFiles(scratch(cleanUp), files)), cleanUp, cable);
  const it = await controlFor(site, cleanUp);
  await it.control.ready;
  expect([it.lost(), it.alarms()]).toEqual([[], []]);
  fail('occupied', 'LT');
  await until('the track to be occupied', () => it.view('LT').state.occupied);
  restore('occupied', 'LT');

  if (systems[system].controls === 'none') {
    expect(await it.give('route.set', '1-3')).toMatch(/^refused: The link to Wattle Creek is for indications only/);
  } else {
    expect(await it.give('route.set', '1-3')).toBe('confirmed: Route 1-3 set');
    if (site.links[0].standby) {
      expect(await it.give('mastership.b', 'main-MASTER')).toBe('confirmed: Side B is master of link main');
      fail('cut', 'main/A');
      await until('side A to fail', () => it.view('main-MASTER').state.sides[0].status === 'failed');
    }
    expect(await it.give('points.reverse', '102')).toBe('confirmed: 102 points keyed reverse');
    expect(await it.give('route.cancel', '1-3')).toBe('confirmed: Route 1-3 cancelled');
  }
  fail('silent', 'main');
  await until('integrity to be lost', () => it.lost().length === site.objects.length);
  restore('silent', 'main');
  await until('recovery', () => it.lost().length === 0);
}

describe.concurrent('the site that init writes is worked, lost and recovered', () => {
  test.for(everyWay)('for %s by %s, through a socket', ([system, protocol], { onTestFinished }) =>
    worked(system, protocol, false, onTestFinished),
  );
  test.skipIf(!hasSocat()).for(onSerial)(
    'for %s by %s, through a serial port',
    ([system, protocol], { onTestFinished }) => worked(system, protocol, true, onTestFinished),
  );
});
