import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Accounts } from '../server/auth/accounts';
import { serveGate } from '../server/http/gate';
import { Listener } from '../server/http/listeners';
import { serveSignIn } from '../server/auth/sign-in-api';
import { serveSso } from '../server/auth/sso';
import { systemClock as clock } from '../util/time/clock';
import { scratch } from './sites';

/** A listener with accounts and signing in, and no railway. `pat` and `sam` need no password. */
export async function gateOn(cleanUp, { sso, ...web } = {}) {
  const [folder, events] = [scratch(cleanUp), []];
  writeFileSync(join(folder, 'index.html'), 'The desk');
  const accounts = new Accounts(scratch(cleanUp), [
    { name: 'pat', role: 'signaller' },
    { name: 'sam', role: 'supervisor' },
  ]);
  const recorder = { record: (event) => events.push(event) };
  const listener = new Listener({ host: '127.0.0.1', port: 0 }, folder);
  cleanUp(() => listener.close().then(() => accounts.close()));
  const settings = { behindProxy: false, ...web };
  await listener.serve(settings, async (app) => {
    const sessions = await serveGate(app, { accounts, clock, web: settings, isReady: () => true, about: () => ({}) });
    serveSignIn(app, sessions, { signOut: () => undefined }, recorder);
    if (sso) serveSso(app, sso, sessions, recorder);
  });
  return { url: listener.url, accounts, events };
}
