/** The equipment's end of a link. */
import { createServer } from 'node:net';
import type { AddressInfo, Socket } from 'node:net';
import type { Address, SerialAddress, TcpAddress } from '../../model/link-settings';
import { InputError, messageOf } from '../../util/errors';
import type { Clock } from '../../util/time/clock';
import { SerialTransport } from './serial';
import { describeAddress } from './transport';

/** Returns what takes a new connection's bytes, or nothing to refuse it. `from` is its far end. */
export type Accept = (send: (bytes: Uint8Array) => void, from: string) => ((bytes: Uint8Array) => void) | undefined;

export interface Listener {
  address: Address;
  /** Ends the present connections, where there are any. */
  drop: () => void;
  close: () => Promise<void>;
}

async function onTcp(address: TcpAddress, accept: Accept): Promise<Listener> {
  const sockets = new Set<Socket>();
  const drop = (): void => {
    for (const socket of sockets) socket.destroy();
  };
  const server = createServer({ noDelay: true }, (socket) => {
    const receive = accept((bytes) => socket.write(bytes), `${socket.remoteAddress}:${socket.remotePort}`);
    if (!receive) return void socket.destroy();
    sockets.add(socket);
    socket.on('data', receive);
    socket.on('error', () => socket.destroy());
    socket.on('close', () => sockets.delete(socket));
  });
  await new Promise<void>((resolve, reject) => {
    server.once('error', (error) =>
      reject(new InputError(`cannot listen on ${describeAddress(address)}: ${messageOf(error)}`)),
    );
    server.listen(address.port, address.host, resolve);
  });
  const close = (): Promise<void> => {
    drop();
    return new Promise((resolve) => server.close(() => resolve()));
  };
  return { address: { ...address, port: (server.address() as AddressInfo).port }, drop, close };
}

function onSerial(address: SerialAddress, clock: Clock, accept: Accept): Promise<Listener> {
  const transport = new SerialTransport(address, clock);
  const receive = accept((bytes) => transport.write(bytes), address.path);
  return new Promise((resolve, reject) =>
    transport.open({
      opened: () => resolve({ address, drop: () => undefined, close: () => transport.close() }),
      data: (bytes) => receive?.(bytes),
      closed: (reason) => reject(new InputError(`cannot open ${address.path}: ${reason}`)),
    }),
  );
}

export const listen = (address: Address, clock: Clock, accept: Accept): Promise<Listener> =>
  address.type === 'tcp' ? onTcp(address, accept) : onSerial(address, clock, accept);
