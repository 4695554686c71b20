import type { Clock } from '../../time/clock';
import { SerialTransport } from './serial';
import { TcpTransport } from './tcp';
import type { Address, Transport } from './transport';

export function transportFor(address: Address, clock: Clock): Transport {
  return address.type === 'tcp' ? new TcpTransport(address, clock) : new SerialTransport(address, clock);
}
