// npm runs this before it packs, and when it installs from git.
import { ready } from './ready.mjs';

await ready({ pages: true });
