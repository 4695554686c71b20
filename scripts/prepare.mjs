// npm runs this before it packs, and when it installs from git. It also runs it after `npm ci`, which `ready` may have started.
import { ready } from './ready.mjs';

if (!process.env.SIGNALDESK_INSTALLING) await ready({ pages: true });
