import { execFile, execFileSync } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { clientOf, signIn } from './client';
import { addUser, CLI, PASSWORD, running } from './processes';

/** Puts a line on a loopback socket, and resolves to its port. */
export function listenFor(lineOf, cleanUp) {
  const listener = createServer({ noDelay: true }, (socket) => {
    const connection = { send: (bytes) => socket.writable && socket.write(bytes), close: () => socket.destroy() };
    socket.on('error', () => undefined).on('data', lineOf().connect(connection));
  });
  cleanUp(() => void listener.close());
  return new Promise((resolve) => listener.listen(0, '127.0.0.1', () => resolve(listener.address().port)));
}

/** `signaldesk serve` itself, seen through its WebSocket. It is killed by a signal, and starved by a limit on its files' size. */
export function serverAsProcess(site, folder, cleanUp) {
  const [data, backup] = [join(folder, 'data'), join(folder, 'backup')];
  let [serve, client, cookie] = [];
  addUser(data, 'pat', 'signaller');
  const limitFiles = (size) => execFileSync('prlimit', ['--pid', String(serve.child.pid), `--fsize=${size}:unlimited`]);
  const server = {
    starved: false,
    wait: setTimeout,
    view: (id) => client?.objects.get(id),
    alarms: () => client.get('alarms'),
    starve(starved) {
      server.starved = starved;
      limitFiles(starved ? 0 : 'unlimited');
    },
    async start() {
      serve = await running(['serve', site, '--port', '0', '--data', data], cleanUp);
      cookie ??= await signIn(serve.url, 'pat', PASSWORD);
      client = await clientOf(serve.url, cookie, cleanUp);
      if (server.starved) limitFiles(0);
    },
    async kill() {
      client = undefined;
      await serve.stop('SIGKILL');
    },
    async backUp() {
      rmSync(backup, { recursive: true, force: true });
      await promisify(execFile)(process.execPath, [CLI, 'backup', '--data', data, '--out', backup]);
    },
    restore() {
      rmSync(data, { recursive: true });
      cpSync(backup, data, { recursive: true });
    },
    give(name, target, ended) {
      const [{ socket, messages }, id] = [client, crypto.randomUUID()];
      const listen = (text) => {
        const message = JSON.parse(text);
        if (message.id !== id || message.status === 'sent') return;
        socket.off('message', listen);
        ended(message);
      };
      socket.setMaxListeners(0).on('message', listen);
      socket.send(JSON.stringify({ type: 'command', id, name, target, seenAt: messages.at(-1).at }));
    },
  };
  return server;
}
