import type { Driver } from '../../field/drivers/driver';
import { driverStations } from '../../field/drivers/stations';
import { byteStation, GenisysSlave } from '../../field/protocols/genisys/slave';
import { modbusDriver } from '../../field/protocols/modbus/driver';
import type { SideId } from '../../field/sides/side';
import type { LinkDef } from '../../model/links';
import { InputError } from '../../util/errors';
import type { Simulation } from '../simulation';

/** Takes the bytes of one connection to one side of a link, and answers through `send`. */
export type Responder = (send: (bytes: Uint8Array) => void) => (bytes: Uint8Array) => void;

export function responderFor(
  simulation: Simulation,
  link: LinkDef,
  side: SideId,
  drivers?: ReadonlyMap<string, Driver>,
): Responder {
  const station = (address: number) => simulation.station(link.id, address, side);
  const driver = link.modbus ? modbusDriver(link.modbus) : link.driver && drivers?.get(link.driver.file);
  if (link.driver && !driver?.equipment) {
    throw new InputError(`Link ${link.id} cannot be simulated: its driver, ${link.driver.file}, has no "equipment"`);
  }
  return (send) => {
    const slave =
      driver?.equipment?.({ stations: driverStations(link), options: link.driver?.options ?? {}, send, station }) ??
      new GenisysSlave(
        link.genisys.dialect,
        (address) => {
          const own = station(address);
          return own && byteStation(own);
        },
        send,
      );
    return (bytes) => {
      if (!simulation.onSide('cut', link.id, side) && !simulation.onSide('silent', link.id, side)) slave.receive(bytes);
    };
  };
}
