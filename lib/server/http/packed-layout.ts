/** The layout as it is sent to a browser. A large site's is megabytes of text, so it is made once, a piece at a time, and compressed. */
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { createGzip } from 'node:zlib';
import { layoutOf } from '../../model/site';
import type { Layout } from '../../model/site';

const PIECE = 1000;

const packed = new WeakMap<Layout, Promise<Buffer>>();

async function* textOf(layout: Layout): AsyncGenerator<string> {
  for (const [index, [name, value]] of Object.entries<unknown>({ ...layout }).entries()) {
    yield `${index === 0 ? '{' : ','}${JSON.stringify(name)}:${Array.isArray(value) ? '[' : JSON.stringify(value)}`;
    if (!Array.isArray(value)) continue;
    for (let at = 0; at < value.length; at += PIECE) {
      yield (at === 0 ? '' : ',') + JSON.stringify(value.slice(at, at + PIECE)).slice(1, -1);
      await setImmediate();
    }
    yield ']';
  }
  yield '}';
}

export function packedLayout(site: Layout): Promise<Buffer> {
  const found = packed.get(site) ?? buffer(Readable.from(textOf(layoutOf(site))).pipe(createGzip()));
  packed.set(site, found);
  return found;
}
