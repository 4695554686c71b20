import { createServer } from 'node:net';
import type { AddressInfo, Socket } from 'node:net';
import { InputError, messageOf } from '../errors';
import { GenisysSlave } from '../field/genisys/slave';
import { SerialTransport } from '../field/transports/serial';
import { describeAddress } from '../field/transports/transport';
import type { Address, SerialAddress, TcpAddress } from '../field/transports/transport';
import type { LinkDef } from '../site/model';
import type { Clock } from '../time/clock';
import type { Simulation } from './simulation';

export interface Port {
  link: string;
  address: Address;
  /** Drops the link's connections if it has been cut. */
  applyFaults(): void;
  close(): Promise<void>;
}

function slaveFor(
  simulation: Simulation,
  link: LinkDef,
  write: (bytes: Uint8Array) => void,
): (bytes: Uint8Array) => void {
  const slave = new GenisysSlave(link.genisys.dialect, (address) => simulation.station(link.id, address), write);
  const { trackside } = simulation;
  return (bytes) => {
    if (!trackside.has('cut', link.id) && !trackside.has('silent', link.id)) slave.receive(bytes);
  };
}

async function tcpPort(simulation: Simulation, link: LinkDef, address: TcpAddress): Promise<Port> {
  const sockets = new Set<Socket>();
  const applyFaults = (): void => {
    if (simulation.trackside.has('cut', link.id)) for (const socket of sockets) socket.destroy();
  };
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on(
      'data',
      slaveFor(simulation, link, (bytes) => socket.write(bytes)),
    );
    socket.on('error', () => socket.destroy());
    socket.on('close', () => sockets.delete(socket));
    applyFaults();
  });
  await new Promise<void>((resolve, reject) => {
    server.once('error', (error) =>
      reject(new InputError(`Link ${link.id} cannot listen on ${describeAddress(address)}: ${messageOf(error)}`)),
    );
    server.listen(address.port, address.host, resolve);
  });
  const close = (): Promise<void> => {
    for (const socket of sockets) socket.destroy();
    return new Promise((resolve) => server.close(() => resolve()));
  };
  return { link: link.id, address: { ...address, port: (server.address() as AddressInfo).port }, applyFaults, close };
}

function serialPort(simulation: Simulation, link: LinkDef, address: SerialAddress, clock: Clock): Promise<Port> {
  const transport = new SerialTransport(address, clock);
  return new Promise((resolve, reject) =>
    transport.open({
      opened: () => resolve({ link: link.id, address, applyFaults: () => undefined, close: () => transport.close() }),
      data: slaveFor(simulation, link, (bytes) => transport.write(bytes)),
      closed: (reason) => reject(new InputError(`Link ${link.id} cannot open ${address.path}: ${reason}`)),
    }),
  );
}

/** Puts one link's stations on a socket or a serial port, where they look like field equipment. */
export function openPort(simulation: Simulation, link: LinkDef, address: Address, clock: Clock): Promise<Port> {
  return address.type === 'tcp' ? tcpPort(simulation, link, address) : serialPort(simulation, link, address, clock);
}
