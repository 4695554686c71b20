import { spawnSync } from 'node:child_process';
import { connect } from 'node:net';
import { join } from 'node:path';
import { scratch, writeFiles } from '../../lib/testing/sites';
import { until } from '../../lib/testing/until';
import { started } from './processes';

/** Debian's Python packages belong to Debian's Python, whichever is first on the path. */
export const PYTHON = '/usr/bin/python3';

function present(name, command, args) {
  const found = spawnSync(command, args).status === 0;
  if (!found && process.env.CI) throw new Error(`${name} is needed in CI`);
  return found;
}

export const hasSocat = () => present('socat', 'socat', ['-V']);
export const hasMbpoll = () => present('mbpoll', 'mbpoll', ['-V']);
export const hasPymodbus = () => present('pymodbus', PYTHON, ['-c', 'import pymodbus.server, serial_asyncio']);
export const hasOpenpyxl = () => present('openpyxl', PYTHON, ['-c', 'import openpyxl']);

/** Two serial ports with a cable between them. */
export async function serialPair(cleanUp) {
  const folder = scratch(cleanUp);
  const [near, far] = ['near', 'far'].map((name) => join(folder, name));
  await started(
    'socat',
    ['-d', '-d', `pty,raw,echo=0,link=${near}`, `pty,raw,echo=0,link=${far}`],
    /starting data transfer/,
    cleanUp,
  );
  return { near, far };
}

const ACTIVEMQ = '/usr/share/activemq';
export const hasActiveMq = () => present('activemq', 'ls', [`${ACTIVEMQ}/bin/activemq.jar`]);

/** Debian's ActiveMQ, the broker that Network Rail uses, on a loopback port, with one account. */
export async function broker(port, { user, password }, cleanUp) {
  const folder = writeFiles(scratch(cleanUp), {
    'broker.xml': `<beans xmlns="http://www.springframework.org/schema/beans" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
      xsi:schemaLocation="http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans.xsd
        http://activemq.apache.org/schema/core http://activemq.apache.org/schema/core/activemq-core.xsd">
      <broker xmlns="http://activemq.apache.org/schema/core" persistent="false" useJmx="false">
        <plugins><simpleAuthenticationPlugin><users>
          <authenticationUser username="${user}" password="${password}" groups="users"/>
        </users></simpleAuthenticationPlugin></plugins>
        <transportConnectors><transportConnector uri="stomp://127.0.0.1:${port}?transport.hbGracePeriodMultiplier=5"/></transportConnectors>
      </broker></beans>`,
  });
  const properties = Object.entries({ home: ACTIVEMQ, base: folder, conf: folder, data: folder }).map(
    ([name, path]) => `-Dactivemq.${name}=${path}`,
  );
  const args = [
    '-XX:TieredStopAtLevel=1',
    ...properties,
    '-jar',
    `${ACTIVEMQ}/bin/activemq.jar`,
    'start',
    `xbean:file:${folder}/broker.xml`,
  ];
  const it = await started('java', args, /Loading message broker/, cleanUp);
  const answers = () =>
    new Promise((resolve) =>
      connect(port, '127.0.0.1')
        .on('error', () => resolve(false))
        .on('connect', function () {
          resolve(this.destroy());
        }),
    );
  await until('the broker to listen', answers, 50_000);
  return it;
}
