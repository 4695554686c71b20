import { spawnSync } from 'node:child_process';
import { openSync, writeSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { sideIds } from '../field/sides/side';
import type { SideId } from '../field/sides/side';
import { describeAddress, isLoopback } from '../field/transports/transport';
import type { Address } from '../model/link-settings';
import type { LinkDef } from '../model/links';
import { startSimulator } from '../simulator/simulator';
import { loadSite } from '../site/read/folder';
import { InputError } from '../util/errors';
import { stopOnSignal } from './shutdown';
import { HELP, obey } from './simulator-commands';

/** A background job that reads its terminal is suspended by the shell, which would silence every link. */
function inBackground(): boolean {
  if (!process.stdin.isTTY) return false;
  const { stdout } = spawnSync('ps', ['-o', 'pgid=,tpgid=', '-p', String(process.pid)], { encoding: 'utf8' });
  const [own, foreground] = String(stdout).trim().split(/\s+/);
  return foreground !== undefined && own !== foreground;
}

export async function simulate(
  folder: string,
  options: { host?: string; serial?: string[]; trains: boolean; record?: string },
): Promise<void> {
  const site = loadSite(folder);
  const devices = new Map(
    (options.serial ?? []).map((pair) => [pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)]),
  );
  const nameOf = ({ id, standby }: Pick<LinkDef, 'id' | 'standby'>, side: SideId): string =>
    standby ? `${id}/${side}` : id;
  const serial = site.links.flatMap((link) =>
    sideIds.flatMap((side) =>
      (side === 'A' ? link.address : link.standby)?.type === 'serial' ? nameOf(link, side) : [],
    ),
  );
  const unknown = [...devices.keys()].find((name) => !serial.includes(name));
  if (unknown !== undefined) {
    throw new InputError(
      `--serial takes LINK=DEVICE, and the site has no serial link "${unknown}"${serial.length > 0 ? `; it has ${serial.join(', ')}` : ''}`,
    );
  }
  const addressOf = (link: LinkDef, side: SideId, address: Address): Address => {
    if (address.type === 'serial') return { ...address, path: devices.get(nameOf(link, side)) ?? address.path };
    if (options.host ?? isLoopback(address.host)) return { ...address, host: options.host ?? address.host };
    throw new InputError(
      `Link ${link.id} points at ${address.host}, which is not loopback. Say where to listen with --host.`,
    );
  };

  const neighbours = new Map<string, Address>();
  for (const { id, address } of site.describer.neighbours.filter(({ simulated }) => simulated)) {
    const host = address.type === 'tcp' && (isLoopback(address.host) ? address.host : !address.accepts && options.host);
    if (address.type !== 'tcp' || !host)
      throw new InputError(
        `Neighbour ${id} can be simulated only on a loopback TCP port, or with a "tcp" address and --host. To do without it, take "simulated" out of its settings.`,
      );
    neighbours.set(id, { ...address, host, accepts: !address.accepts });
  }

  const file = options.record === undefined ? undefined : openSync(options.record, 'a');
  const record =
    file === undefined ? undefined : (line: object): void => void writeSync(file, `${JSON.stringify(line)}\n`);
  const simulator = await startSimulator(site, { trains: options.trains, addressOf, neighbours, record });
  stopOnSignal(() => simulator.stop());
  for (const { link, side, address } of simulator.ports) {
    const { standby } = site.links.find(({ id }) => id === link) ?? {};
    console.log(`Link ${nameOf({ id: link, standby }, side)} is on ${describeAddress(address)}`);
  }
  if (inBackground()) return console.log(`Simulating ${site.name}.`);
  console.log(`Simulating ${site.name}. ${HELP}`);
  createInterface({ input: process.stdin, terminal: false }).on('line', (line) => {
    if (line.trim()) console.log(obey(line.trim(), simulator));
  });
}
