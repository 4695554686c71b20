import { createServer } from 'node:net';
import type { Server, Socket } from 'node:net';
import type { TcpAddress } from '../../model/link-settings';
import type { Cancel, Clock } from '../../util/time/clock';
import { describeAddress, REOPEN_MS } from './transport';
import type { Transport, TransportListener } from './transport';

/** A TCP pipe to which the other end connects. It has one connection at a time, and turns away any other. */
export class AcceptingTransport implements Transport {
  private server: Server | undefined;
  private socket: Socket | undefined;
  private cancelTimer: Cancel | undefined;

  constructor(
    private readonly address: TcpAddress,
    private readonly clock: Clock,
  ) {}

  open(listener: TransportListener): void {
    const server = createServer({ noDelay: true, keepAlive: true, keepAliveInitialDelay: 5000 }, (socket) => {
      socket.on('error', () => socket.destroy());
      if (this.socket) return void socket.destroy();
      this.socket = socket;
      socket.on('data', (bytes) => listener.data(bytes));
      socket.on('close', () => {
        this.socket = undefined;
        if (this.server) listener.closed('connection closed');
      });
      listener.opened();
    });
    this.server = server;
    server.on('error', ({ code }: NodeJS.ErrnoException) => {
      server.close();
      this.cancelTimer = this.clock.after(REOPEN_MS, () => this.open(listener));
      listener.closed(
        `cannot listen on ${describeAddress(this.address)} (${code === 'EADDRINUSE' ? 'it is in use' : code})`,
      );
    });
    server.listen(this.address.port, this.address.host);
  }

  write(bytes: Uint8Array): void {
    this.socket?.write(bytes);
  }

  reset(): void {
    this.socket?.destroy();
  }

  close(): Promise<void> {
    const { server } = this;
    this.server = undefined;
    this.cancelTimer?.();
    this.socket?.destroy();
    return new Promise((resolve) => (server ? server.close(() => resolve()) : resolve()));
  }
}
