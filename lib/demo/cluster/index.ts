/** A whole cluster on loopback, each part a process of its own that can be killed, frozen or cut off. */
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { must } from '../../util/collections';
import { InputError } from '../../util/errors';
import { Accounts } from '../../server/auth/accounts';
import type { User } from '../../wire/roles';
import { natsConfig } from './nats-config';
import { Part } from './part';
import { moveToFreePorts } from './ports';
import type { FreePort } from './ports';
import { Wire } from './wire';

export const NODES = ['n1', 'n2', 'n3'];
export const SERVERS = ['a', 'b', 'v'];

export interface ArrangementOptions {
  /** Everything is kept here, a copy of the site included. */
  folder: string;
  site: string;
  cli: string;
  users: readonly User[];
  password: string;
  /** Of the first server, which the others follow. */
  port?: number;
  freePort: FreePort;
  heard?(part: string, line: string): void;
}

/** Debian keeps it off an ordinary user's path. */
export const findNats = (): string | undefined =>
  ['nats-server', '/usr/sbin/nats-server'].find((command) => spawnSync(command, ['-v']).status === 0);

export class Arrangement {
  readonly parts = new Map<string, Part>();
  readonly urls = new Map<string, string>();
  readonly natsPorts: number[] = [];
  readonly passwords = { control: randomBytes(12).toString('hex'), viewer: randomBytes(12).toString('hex') };
  readonly site: string;
  readonly record: string;
  private readonly wires: { ends: string[]; wire: Wire }[] = [];

  constructor(private readonly options: ArrangementOptions) {
    [this.site, this.record] = [join(options.folder, 'site'), join(options.folder, 'writers.jsonl')];
  }

  part(name: string): Part {
    return must(this.parts.get(name), name);
  }

  dataOf(name: string): string {
    return join(this.options.folder, name);
  }

  /** Writes its files, and starts nothing. Only `a` is given the accounts. */
  async prepare(): Promise<void> {
    const { options } = this;
    const nats = findNats();
    if (!nats) throw new InputError('This needs nats-server 2.9 or later. On Debian: sudo apt install nats-server');
    cpSync(options.site, this.site, { recursive: true });
    await moveToFreePorts(this.site, options.freePort);
    await this.addNodes(nats);
    this.add('simulator', process.execPath, [options.cli, 'simulate', this.site, '--record', this.record]);
    for (const [index, name] of SERVERS.entries()) {
      const port = options.port ? options.port + index : await options.freePort();
      const ports = await Promise.all(NODES.map((node, at) => this.wire(name, node, must(this.natsPorts[at], node))));
      const user = name === 'v' ? 'viewer' : 'control';
      const cluster = ports.map((each) => `nats://127.0.0.1:${each}`).join(',');
      const args = [
        'serve',
        this.site,
        '--port',
        String(port),
        '--data',
        this.dataOf(name),
        '--cluster',
        cluster,
        '--name',
        name,
      ];
      const env = { SIGNALDESK_NATS_USER: user, SIGNALDESK_NATS_PASSWORD: this.passwords[user] };
      this.add(name, process.execPath, [options.cli, ...args, ...(user === 'viewer' ? ['--viewer'] : [])], env);
      this.urls.set(name, `http://127.0.0.1:${port}`);
    }
    const accounts = new Accounts(this.dataOf('a'));
    for (const { name, role } of options.users) await accounts.add(name, role, options.password);
    await accounts.close();
  }

  /** A server is cut off from NATS, and not from the field or its browsers, which is the harder case. An isolated node keeps its clients. */
  setCut(name: string, cut: Part['cut']): void {
    this.part(name).cut = cut;
    for (const { ends, wire } of this.wires) {
      const cuts = ends.map((end) => this.parts.get(end)?.cut);
      wire.setCut(cuts.includes('cut off') || (cuts.includes('isolated') && ends.every((end) => NODES.includes(end))));
    }
  }

  /** The node through which a server reaches the stream. It has one more connection to that than to the others. */
  nodeOf(server: string): string | undefined {
    const own = this.wires.filter(({ ends, wire }) => ends[0] === server && wire.connections > 0);
    return own.sort((a, b) => b.wire.connections - a.wire.connections)[0]?.ends[1];
  }

  /** Undoes whatever was done to a part. */
  mend(name: string): void {
    this.setCut(name, undefined);
    this.part(name).freeze(false);
    this.part(name).start();
  }

  async stop(): Promise<void> {
    await Promise.all([...this.parts.values()].map((part) => part.stop('SIGKILL')));
    for (const { wire } of this.wires) wire.close();
  }

  private add(name: string, command: string, args: string[], env = {}): void {
    this.parts.set(name, new Part(command, args, env, (line) => this.options.heard?.(name, line)));
  }

  private async wire(from: string, to: string, port: number): Promise<number> {
    const wire = await Wire.to(port);
    this.wires.push({ ends: [from, to], wire });
    return wire.port;
  }

  private async addNodes(nats: string): Promise<void> {
    const { options, passwords } = this;
    const nodes = [];
    for (const name of NODES) nodes.push({ name, port: await options.freePort(), routePort: await options.freePort() });
    for (const node of nodes) {
      const routes = await Promise.all(
        nodes.map(async (other) =>
          other === node ? node.routePort : this.wire(node.name, other.name, other.routePort),
        ),
      );
      const path = join(options.folder, `${node.name}.conf`);
      writeFileSync(path, natsConfig({ ...node, routes, passwords, folder: this.dataOf(node.name) }));
      this.add(node.name, nats, ['-c', path]);
      this.natsPorts.push(node.port);
    }
  }
}
