import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import type { AddressInfo, Server, Socket } from 'node:net';

/** A stretch of network on loopback. While it is cut it passes nothing and closes nothing, as a pulled cable does. */
export class Wire {
  private readonly sockets = new Set<Socket>();
  private isCut = false;

  private constructor(private readonly server: Server) {}

  static async to(port: number): Promise<Wire> {
    const wire = new Wire(createServer({ noDelay: true }, (near) => wire.join(near, port)).listen(0, '127.0.0.1'));
    await once(wire.server, 'listening');
    return wire;
  }

  get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  get connections(): number {
    return this.sockets.size / 2;
  }

  /** What was held up arrives late, when it is mended. */
  setCut(cut: boolean): void {
    this.isCut = cut;
    for (const socket of this.sockets) socket[cut ? 'pause' : 'resume']();
  }

  close(): void {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private join(near: Socket, port: number): void {
    if (this.isCut) return void near.destroy();
    const far = connect({ port, host: '127.0.0.1', noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ] as const) {
      this.sockets.add(from);
      from.on('data', (bytes) => to.write(bytes));
      from.on('error', () => undefined).on('close', () => (this.sockets.delete(from), to.end()));
    }
  }
}
