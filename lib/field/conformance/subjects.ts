/** What the conformance suite tests: one side of a link, with the equipment at its far end. */
import type { builtInDrivers, Framing, PollSettings } from '../../model/link-settings';
import { must } from '../../util/collections';
import type { Clock } from '../../util/time/clock';
import type { Driver, DriverStation, EquipmentContext } from '../drivers/driver';
import { PolledLink } from '../drivers/polled-link';
import type { FieldLink, LinkListener } from '../link';
import { bytePacking } from '../packing';
import type { Packing } from '../packing';
import { GenisysMaster } from '../protocols/genisys/master';
import { byteStation, GenisysSlave } from '../protocols/genisys/slave';
import { bitAt, modbusPacking } from '../protocols/modbus/address';
import { modbusDriver } from '../protocols/modbus/driver';
import { LIMITS } from '../protocols/modbus/pdu';
import type { Transport } from '../transports/transport';

export interface LinkParts {
  transport: Transport;
  clock: Clock;
  listener: LinkListener;
  settings: PollSettings;
  stations: readonly (DriverStation & { resting: ReadonlyMap<number, boolean> })[];
}

export interface Subject {
  /** The number of the suite's nth indication or control. */
  bitNumber(direction: 'indication' | 'control', index: number): number;
  open(parts: LinkParts): FieldLink;
  equipment(context: Omit<EquipmentContext, 'options'>): { receive(bytes: Uint8Array): void };
}

export function driverSubject(
  driver: Driver,
  options: Record<string, string>,
  packing: Packing = bytePacking,
): Subject {
  return {
    bitNumber: (_, index) => index,
    open: ({ stations, ...parts }) =>
      new PolledLink({
        ...parts,
        driver,
        options,
        packing,
        characterMs: 0,
        stations: stations.map((each) => ({ ...each, healthBits: new Set() })),
      }),
    equipment: (context) => must(driver.equipment?.({ ...context, options }), 'equipment'),
  };
}

const modbusSubject = (framing: Framing): Subject => ({
  ...driverSubject(
    modbusDriver({ framing, maxRegisters: LIMITS.readRegisters, maxBits: LIMITS.readBits, maxGap: 0 }),
    {},
    modbusPacking,
  ),
  // Two blocks of the same length, so that the answer for one could pass for the other's.
  bitNumber: (direction, index) =>
    direction === 'control'
      ? bitAt({ table: 'holding', address: 0 }, index)
      : bitAt({ table: 'input', address: (index >> 4) * 100 }, index & 15),
});

/** GENISYS has a master of its own, since it acknowledges and checks back, and is held to the same tests. */
function genisysSubject(): Subject {
  const modes = new Map<number, number>();
  return {
    bitNumber: (_, index) => index,
    open: ({ stations, settings, ...parts }) =>
      new GenisysMaster({
        ...parts,
        settings: {
          ...settings,
          dialect: 'standard',
          checkback: true,
          securePolls: true,
          modeByte: true,
          frameMs: settings.responseMs,
          recallMs: 30_000,
        },
        stations: stations.map(({ address, indications, resting }) => ({
          address,
          maxByte: 63,
          indicationBytes: new Set(bytePacking.wordsFor(indications)),
          controls: resting,
        })),
      }),
    equipment: ({ station, send }) =>
      new GenisysSlave(
        'standard',
        (address) => {
          const own = station(address);
          return (
            own &&
            byteStation({
              ...own,
              get mode() {
                return modes.get(address) ?? 0;
              },
              set mode(mode) {
                modes.set(address, mode);
              },
            })
          );
        },
        send,
      ),
  };
}

export const builtInSubjects: Record<(typeof builtInDrivers)[number], () => Subject> = {
  genisys: genisysSubject,
  'modbus-tcp': () => modbusSubject('tcp'),
  'modbus-rtu': () => modbusSubject('rtu'),
};
