import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished as cleanUp, test } from 'vitest';
import { driverSubject } from '../../lib/field/conformance/subjects';
import { caseNames, runCase } from '../../lib/field/conformance/suite';
import { loadDriver } from '../../lib/field/drivers/load';
import { builtInDrivers } from '../../lib/model/link-settings';
import { scratch } from '../../lib/testing/sites';
import { EXAMPLE_DRIVER } from '../../lib/testing/starter';
import { systemClock } from '../../lib/util/time/clock';
import { signaldesk } from '../support/processes';

test.each([...builtInDrivers, EXAMPLE_DRIVER])('%s passes the conformance suite', (name) => {
  const { status, stdout } = signaldesk(['driver', 'test', name]);
  expect(stdout).toContain(`${caseNames.length} of ${caseNames.length} tests pass`);
  expect(status).toBe(0);
});

const example = await loadDriver(EXAMPLE_DRIVER);
const spoilt = (change) => ({ ...example, open: (context) => change(example.open(context), context) });

describe.concurrent('the suite fails a driver that', () => {
  test.each([
    [
      'takes whatever comes next as its answer',
      /late answer/,
      spoilt((session) => {
        let waiting;
        return {
          ...session,
          read: (station, bits) => new Promise((resolve) => ((waiting = resolve), session.read(station, bits))),
          receive(bytes) {
            const [, bits] = /bits \d+ ([01]+) \w{8}\n/.exec(Buffer.from(bytes).toString()) ?? [];
            if (bits) waiting(new Map([...bits].map((level, bit) => [bit, level === '1'])));
            else session.receive(bytes);
          },
        };
      }),
    ],
    [
      'does not wait for a write to be answered',
      /as delivered/,
      spoilt((session) => ({ ...session, write: async (...args) => void session.write(...args) })),
    ],
    [
      'writes one bit at a time',
      /in one message/,
      spoilt((session) => ({
        ...session,
        async write(station, levels) {
          for (const pair of levels) await session.write(station, new Map([pair]));
        },
      })),
    ],
    [
      'numbers its bits backwards',
      /reads every/,
      spoilt((session) => ({
        ...session,
        read: async (...args) => new Map([...(await session.read(...args))].map(([bit, level]) => [bit ^ 7, level])),
      })),
    ],
  ])('%s', async (_, name, driver) => {
    const { failure } = await runCase(
      caseNames.find((each) => name.test(each)),
      driverSubject(driver, {}),
      systemClock,
    );
    expect(failure).toMatch(/was shown as|was sent|was reported as delivered/);
  });
});

test.each([
  ['export default 3', /must have a default export/],
  ['export default { api: 2, open() {} }', /is for interface 2/],
  ['export default {', /Cannot load the driver/],
  ['export default { api: 1, open() {} }', /has no "equipment"/],
])('a module that says "%s" gets a clear error', (source, message) => {
  const path = join(scratch(cleanUp), 'driver.mjs');
  writeFileSync(path, source);
  expect(signaldesk(['driver', 'test', path])).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});
