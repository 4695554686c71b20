import { ready } from './ready.mjs';

await ready({ pages: true });
