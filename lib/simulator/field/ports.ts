import type { Driver } from '../../field/drivers/driver';
import type { SideId } from '../../field/sides/side';
import { listen } from '../../field/transports/listener';
import type { Listener } from '../../field/transports/listener';
import type { LinkDef } from '../../model/links';
import { naming } from '../../util/errors';
import type { Clock } from '../../util/time/clock';
import type { Simulation } from '../simulation';
import { responderFor } from './responder';
import type { WriterRecord } from './writers';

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
  record?: WriterRecord,
): Promise<Port> {
  const cut = (): boolean => simulation.onSide('cut', link.id, side);
  const responder = responderFor(simulation, link, side, drivers);
  let connections = 0;
  const listener = await naming(`Link ${link.id}`, () =>
    listen(address, clock, (send, from) => {
      if (cut() && address.type === 'tcp') return undefined;
      const [receive, writer] = [responder(send), { link: link.id, side, from, connection: ++connections }];
      return (bytes) => (record?.heard(writer), receive(bytes));
    }),
  );
  return { ...listener, link: link.id, side, applyFaults: () => cut() && listener.drop() };
}
