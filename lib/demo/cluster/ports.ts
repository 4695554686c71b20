import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';

export type FreePort = () => Promise<number>;

const isFree = (port: number): Promise<boolean> =>
  new Promise((resolve) => {
    const server = createServer().once('error', () => resolve(false));
    server.listen(port, '127.0.0.1', () => server.close(() => resolve(true)));
  });

/** Start below the range from which the system hands ports out, so that none is taken while its owner is down. */
export function freePortsFrom(next: number): FreePort {
  return async () => {
    for (;;) {
      const port = next++;
      if (await isFree(port)) return port;
    }
  };
}

/** Gives each loopback address in a site a free port. */
export async function moveToFreePorts(site: string, freePort: FreePort): Promise<void> {
  const path = join(site, 'site.yaml');
  const [first = '', ...rest] = readFileSync(path, 'utf8').split(/(?<=127\.0\.0\.1:)\d+/);
  let text = first;
  for (const part of rest) text += `${await freePort()}${part}`;
  writeFileSync(path, text);
}
