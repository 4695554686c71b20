import type { Address } from '../../model/link-settings';

export interface TransportListener {
  opened(): void;
  data(bytes: Uint8Array): void;
  /** The connection was lost, or could not be made. The transport tries again by itself. */
  closed(reason: string): void;
}

/** A byte pipe that keeps itself open. Bytes written while it is closed are dropped, never queued. */
export interface Transport {
  open(listener: TransportListener): void;
  write(bytes: Uint8Array): void;
  /** Discards whatever may be held up in the pipe, by reconnecting where there is a connection. */
  reset(reopenMs?: number): void;
  close(): Promise<void>;
}

export const REOPEN_MS = 500;

export const describeAddress = (address: Address): string =>
  address.type === 'serial'
    ? address.path
    : `${address.host.includes(':') ? `[${address.host}]` : address.host}:${address.port}`;

export const isLoopback = (host: string): boolean => /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);

/** How long one character takes on the line; nothing for TCP with no serial line behind it. */
export function characterMs(address: Address): number {
  const line = address.type === 'tcp' ? address.line : address;
  return line ? (1000 * (9 + line.stopBits + (line.parity === 'none' ? 0 : 1))) / line.baud : 0;
}
