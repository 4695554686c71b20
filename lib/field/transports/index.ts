import type { Address } from '../../model/link-settings';
import type { Clock } from '../../util/time/clock';
import { AcceptingTransport } from './accepting';
import { SerialTransport } from './serial';
import { TcpTransport } from './tcp';
import type { Transport } from './transport';

export function transportFor(address: Address, clock: Clock): Transport {
  if (address.type === 'tcp' && address.accepts) return new AcceptingTransport(address, clock);
  return address.type === 'tcp' ? new TcpTransport(address, clock) : new SerialTransport(address, clock);
}
