import { copyFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { JournalStore } from '../../journal/store';
import { Control } from '../../server/core/control';
import { signaller } from '../rig';

/** The server's core on a manual clock, with a real journal file, so that a bad day can be long and can be repeated. */
export function serverInProcess(site, line, clock, folder) {
  const [path, backup] = [join(folder, 'journal.sqlite'), join(folder, 'backup.sqlite')];
  let [life, store, control, copy, ids] = [{}, undefined, undefined, false, 0];

  function transportOn(own) {
    let [listener, connection, receive] = [];
    const close = (reopenMs) => {
      if (!connection) return;
      connection = undefined;
      own.after(0, () => listener.closed('connection closed'));
      own.after(reopenMs + 1, open);
    };
    const open = () => {
      const mine = (connection = {
        send: (bytes) => own.after(0, () => connection === mine && listener.data(bytes)),
        close: () => connection === mine && close(500),
      });
      receive = line.connect(mine);
      listener.opened();
    };
    return {
      open: (given) => ((listener = given), open()),
      write: (bytes) => connection && receive(bytes),
      reset: (reopenMs = 500) => close(reopenMs),
      close: async () => undefined,
    };
  }

  const server = {
    starved: false,
    wait: (ms) => clock.run(ms),
    view: (id) => (life.alive ? control.railway.view(id) : undefined),
    alarms: () => control.railway.alarms(),
    starve: (starved) => void (server.starved = starved),
    start() {
      const mine = (life = { alive: true });
      const own = {
        wallMs: () => clock.wallMs(),
        monotonicMs: () => clock.now,
        after: (delayMs, action) => clock.after(delayMs, () => mine.alive && action()),
      };
      store = new JournalStore(path);
      store.db.exec('PRAGMA synchronous = OFF');
      store.begin(site, 'serve');
      const write = (batch) =>
        new Promise((resolve, reject) =>
          own.after(5, () => (server.starved ? reject(new Error('the disk is full')) : resolve(store.write(batch)))),
        );
      const restored = { ...store.restore(), copy };
      control = new Control({ site, restored, disk: { write }, clock: own, openTransport: () => transportOn(own) });
      copy = false;
      control.start();
    },
    kill() {
      life.alive = false;
      store.close();
    },
    backUp() {
      rmSync(backup, { force: true });
      store.db.prepare('VACUUM INTO ?').run(backup);
    },
    restore() {
      for (const part of ['', '-wal', '-shm']) rmSync(path + part, { force: true });
      copyFileSync(backup, path);
      copy = true;
    },
    give(name, target, ended) {
      const request = { id: ids++, name, target, user: signaller, from: 'test', late: false };
      control.dispatcher.submit(request, (outcome) => outcome.status !== 'sent' && ended(outcome));
    },
  };
  return server;
}
