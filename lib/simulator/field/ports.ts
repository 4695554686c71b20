import type { Driver } from '../../field/drivers/driver';
import type { SideId } from '../../field/sides/side';
import { listen } from '../../field/transports/listener';
import type { Listener } from '../../field/transports/listener';
import { naming } from '../../errors';
import type { LinkDef } from '../../site/model';
import type { Clock } from '../../time/clock';
import { responderFor } from './responder';
import type { Simulation } from '../simulation';

export interface Port extends Pick<Listener, 'address' | 'close'> {
  link: string;
  side: SideId;
  /** Drops the link's connections if it has been cut. */
  applyFaults(): void;
}

/** Puts one side of a link's stations on a socket or a serial port, where they look like field equipment. */
export async function openPort(
  simulation: Simulation,
  link: LinkDef,
  { side, address }: Pick<Port, 'side' | 'address'>,
  drivers: ReadonlyMap<string, Driver>,
  clock: Clock,
): Promise<Port> {
  const cut = (): boolean => simulation.onSide('cut', link.id, side);
  const responder = responderFor(simulation, link, side, drivers);
  const listener = await naming(`Link ${link.id}`, () =>
    listen(address, clock, (send) => (cut() && address.type === 'tcp' ? undefined : responder(send))),
  );
  return { ...listener, link: link.id, side, applyFaults: () => cut() && listener.drop() };
}
