/** Turns a site's link into what the field layer needs, which is bit numbers and no names. */
import type { Driver } from '../../../field/drivers/driver';
import { phaseOf } from '../../../field/drivers/poll-beat';
import { PolledLink } from '../../../field/drivers/polled-link';
import { driverStations } from '../../../field/drivers/stations';
import { byteOf } from '../../../field/link';
import type { FieldLink, LinkListener } from '../../../field/link';
import { GenisysMaster } from '../../../field/protocols/genisys/master';
import { GENISYS_BITS } from '../../../field/protocols/genisys/settings';
import { modbusDriver } from '../../../field/protocols/modbus/driver';
import type { LinkOptions } from '../../../field/sides/link';
import type { HealthCheck } from '../../../field/sides/side';
import { characterMs } from '../../../field/transports/transport';
import type { Transport } from '../../../field/transports/transport';
import type { Address } from '../../../model/link-settings';
import type { BitDef, LinkDef } from '../../../model/links';
import { holds } from '../../../model/pattern';
import { functionsOf } from '../../../railway/catalogue';
import { equipmentTypes } from '../../../railway/kinds/equipment/types';
import type { FunctionSpec } from '../../../railway/kinds/kind';
import { nameOf } from '../../../railway/picture';
import type { Railway } from '../../../railway/railway';
import { addressingOf } from '../../../site/bits/addressing';
import { must, unique } from '../../../util/collections';
import type { Clock } from '../../../util/time/clock';

export type OpenTransport = (address: Address, clock: Clock) => Transport;

export interface FieldParts {
  clock: Clock;
  openTransport: OpenTransport;
  /** The site's own driver modules, by file. */
  drivers?: ReadonlyMap<string, Driver>;
}

function specOf({ uses: [use], direction }: BitDef, { network }: Railway): FunctionSpec | undefined {
  const def = use && network.find(use.object);
  return def && functionsOf(def, direction)[use.function];
}

function healthChecks(link: LinkDef, { network, wiring }: Railway): (HealthCheck & { bits: readonly BitDef[] })[] {
  return link.sources.flatMap((source) => {
    const def = must(network.find(source.object), source.object);
    const { covering, unfit, says } = must(functionsOf(def, 'indication')[source.function], source.function);
    const failsAt = unfit?.level ?? ('covers' in def && def.covers.length > 0 ? covering : undefined);
    if (failsAt === undefined) return [];
    const logic = wiring.logicOf(def.id, source.function) ?? [];
    const bits = logic.flat().map(({ bit }) => bit);
    return {
      bits,
      fault:
        def.kind === 'health' ? `${nameOf(def)} has failed` : `${nameOf(def)} reports "${says?.[failsAt ? 0 : 1]}"`,
      stations: unique(bits.map(({ station }) => station)),
      side: unfit?.side,
      condemns: link.stations.flatMap(({ address, interlocking }) =>
        unfit && interlocking === def.interlocking ? address : [],
      ),
      covers: new Set('covers' in def ? def.covers.flatMap((id) => wiring.bitsOf(id)) : []),
      passes: (levelOf) => holds(logic, ({ bit }) => levelOf(bit.station, bit.bit) !== bit.invert) !== failsAt,
    };
  });
}

/** Each control's level at rest: undefined for a steady one, which must be restored or adopted first. */
function restingLevels(link: LinkDef, station: number, railway: Railway): Map<number, boolean | undefined> {
  const controls = link.bits.filter((bit) => bit.station === station && bit.direction === 'control');
  return new Map(
    controls.map((bit) => {
      const drive = specOf(bit, railway)?.drive;
      return [bit.bit, drive === 'steady' ? undefined : (drive === 'pulsed-off') !== bit.invert];
    }),
  );
}

function openSide(
  link: LinkDef,
  address: Address,
  railway: Railway,
  parts: FieldParts,
  listener: LinkListener,
): FieldLink {
  const { clock, openTransport, drivers } = parts;
  const common = { transport: openTransport(address, clock), clock, listener, characterMs: characterMs(address) };
  const indications = (station: number): BitDef[] =>
    link.bits.filter((bit) => bit.station === station && bit.direction === 'indication');
  if (link.protocol === 'genisys') {
    const stations = link.stations.map(({ address: station }) => ({
      address: station,
      maxByte: byteOf(GENISYS_BITS - 1),
      indicationBytes: new Set(indications(station).map(({ bit }) => byteOf(bit))),
      controls: restingLevels(link, station, railway),
    }));
    return new GenisysMaster({ ...common, settings: link.genisys, stations });
  }
  const health = healthChecks(link, railway).flatMap(({ bits }) => bits);
  return new PolledLink({
    ...common,
    driver: link.modbus ? modbusDriver(link.modbus) : must(drivers?.get(link.driver?.file ?? ''), 'driver'),
    options: link.driver?.options ?? {},
    settings: { ...link.poll, phase: phaseOf(railway.site.links.indexOf(link), railway.site.links.length) },
    packing: addressingOf(link).packing,
    stations: driverStations(link).map((station) => ({
      ...station,
      resting: restingLevels(link, station.address, railway),
      healthBits: new Set(health.flatMap((bit) => (bit.station === station.address ? bit.bit : []))),
    })),
  });
}

export function planLink(link: LinkDef, railway: Railway, parts: FieldParts): Omit<LinkOptions, 'listener'> {
  const perSide = ({ object }: BitDef['uses'][number]): boolean => {
    const def = railway.network.find(object);
    return def?.kind === 'health' || (def?.kind === 'equipment' && equipmentTypes[def.type].perSide === true);
  };
  const indications = link.bits.filter(({ direction, uses }) => direction === 'indication' && uses.length > 0);
  return {
    clock: parts.clock,
    settings: link.sides,
    staleMs: link.poll.staleMs,
    stations: link.stations.map(({ address }) => address),
    sides: [link.address, ...(link.standby ? [link.standby] : [])].map(
      (address) => (listener) => openSide(link, address, railway, parts, listener),
    ),
    last: link.standby && railway.memory.masters.get(link.id),
    checks: healthChecks(link, railway),
    heartbeats: indications.filter(({ uses, copyOf }) => uses[0]?.function === 'beat' && copyOf === undefined),
    compared: indications.filter(({ uses }) => !uses.some(perSide)),
    masterBits: link.bits.filter((bit) => specOf(bit, railway)?.drive === 'master'),
  };
}
