/** A link's stations as a driver sees them: bit numbers, with no names. */
import type { LinkDef } from '../../model/links';
import type { Direction } from '../../model/objects';
import type { DriverStation } from './driver';

const listed = ({ bits, spares }: LinkDef, address: number, direction: Direction): number[] =>
  [...bits, ...spares]
    .filter((each) => each.station === address && each.direction === direction)
    .map(({ bit }) => bit)
    .sort((a, b) => a - b);

/** Where each bit costs a request of its own, spares are not read. */
export const indicationBits = (link: LinkDef, address: number): number[] =>
  listed(link.modbus?.maxBits === 1 ? { ...link, spares: [] } : link, address, 'indication');

export const driverStations = (link: LinkDef): DriverStation[] =>
  link.stations.map(({ address }) => ({
    address,
    indications: indicationBits(link, address),
    controls: listed(link, address, 'control'),
  }));
