import { connect } from 'node:net';
import type { Socket } from 'node:net';
import type { TcpAddress } from '../../model/link-settings';
import type { Cancel, Clock } from '../../util/time/clock';
import { REOPEN_MS } from './transport';
import type { Transport, TransportListener } from './transport';

const CONNECT_MS = 3000;

const reasons: Record<string, string> = {
  ECONNREFUSED: 'connection refused',
  ECONNRESET: 'connection reset',
  EHOSTUNREACH: 'host unreachable',
  ENOTFOUND: 'host not found',
};

export class TcpTransport implements Transport {
  private socket: Socket | undefined;
  private cancelTimer: Cancel | undefined;
  private closing = false;
  private reopenMs = REOPEN_MS;

  constructor(
    private readonly address: TcpAddress,
    private readonly clock: Clock,
  ) {}

  open(listener: TransportListener): void {
    let reason = 'connection closed';
    const socket = connect({ host: this.address.host, port: this.address.port, noDelay: true });
    this.socket = socket;
    this.cancelTimer = this.clock.after(CONNECT_MS, () => socket.destroy(new Error('no answer to the connection')));
    socket.on('connect', () => {
      this.cancelTimer?.();
      listener.opened();
    });
    socket.on('data', (bytes) => listener.data(bytes));
    socket.on('error', (error: NodeJS.ErrnoException) => {
      reason = reasons[error.code ?? ''] ?? error.message;
    });
    socket.on('close', () => {
      this.cancelTimer?.();
      if (this.closing) return;
      this.cancelTimer = this.clock.after(this.reopenMs, () => this.open(listener));
      this.reopenMs = REOPEN_MS;
      listener.closed(reason);
    });
  }

  write(bytes: Uint8Array): void {
    if (this.socket?.readyState === 'open') this.socket.write(bytes);
  }

  reset(reopenMs = REOPEN_MS): void {
    if (this.socket?.readyState !== 'open') return;
    this.reopenMs = reopenMs;
    // A reset, unlike a close, makes the kernel drop unsent bytes, which would otherwise arrive when the network heals.
    this.socket.resetAndDestroy();
  }

  close(): Promise<void> {
    this.closing = true;
    this.cancelTimer?.();
    this.socket?.destroy();
    return Promise.resolve();
  }
}
