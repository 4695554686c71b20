import type { AddressInfo, Socket } from 'node:net';
import type { FastifyInstance } from 'fastify';
import { listen, makeApp } from './web';
import type { WebSettings } from './web';

export interface Address {
  host: string;
  port: number;
}

/** One port. In a cluster, what is served on it changes with the server's role. */
export class Listener {
  url = '';
  private readonly sockets = new Set<Socket>();
  private app: FastifyInstance | undefined;

  /** `flag` is what the user would change if the port is taken. */
  constructor(
    private address: Address,
    private readonly pagesFolder: string,
    private readonly flag = '--port',
  ) {}

  async serve(web: WebSettings, addRoutes: (app: FastifyInstance) => Promise<void>): Promise<void> {
    const app = await makeApp(this.pagesFolder, web);
    await addRoutes(app);
    await app.ready();
    // Fastify does not close a socket that has yet to finish its TLS handshake, and would wait two minutes for it.
    app.server.on('connection', (socket: Socket) => {
      this.sockets.add(socket);
      socket.on('close', () => this.sockets.delete(socket));
    });
    await this.close();
    this.app = app;
    this.url = await listen(app, this.address.host, this.address.port, this.flag);
    this.address = { ...this.address, port: (app.server.address() as AddressInfo).port };
  }

  async close(): Promise<void> {
    const { app } = this;
    this.app = undefined;
    // More can come until it has stopped listening.
    const timer = setInterval(() => this.sockets.forEach((socket) => socket.destroy()), 20);
    try {
      await app?.close();
    } finally {
      clearInterval(timer);
    }
  }
}
