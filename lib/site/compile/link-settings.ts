/** Makes a link's entry into its settings, by the rules of its system and its protocol. */
import { indicationBits } from '../../field/drivers/stations';
import { GENISYS_BITS } from '../../field/protocols/genisys/settings';
import { isRegister } from '../../field/protocols/modbus/address';
import { byteCount, LIMITS } from '../../field/protocols/modbus/pdu';
import { readBlocks } from '../../field/protocols/modbus/settings';
import { systems } from '../../field/systems';
import type { FieldSystem } from '../../field/systems/system';
import { characterMs } from '../../field/transports/transport';
import type { Address, ModbusSettings, Protocol, SerialLine } from '../../model/link-settings';
import type { LinkDef } from '../../model/links';
import type { Problems } from '../format/problems';
import type { LinkEntry } from '../format/schema';
import type { Entry } from '../format/yaml-file';

/** What the default stale time allows for each turn on the line, beyond the time of its characters. */
const TURN_MS = 100;
const DEFAULT_BAUD = 9600;
const DEFAULT_OVERLAP_MS = 5000;
/** An iMAC has every register from 0 to 1535, so a read may run across this many that are not wanted. */
const IMAC_GAP = 16;

type Complain = (message: string) => void;

function addressOf(
  side: Pick<LinkEntry, 'tcp' | 'serial'>,
  { baud, parity, stopBits }: LinkEntry,
): Address | undefined {
  const line: SerialLine = { baud: baud ?? DEFAULT_BAUD, parity, stopBits: stopBits === 2 ? 2 : 1 };
  if (side.serial === undefined) return side.tcp && baud !== undefined ? { ...side.tcp, line } : side.tcp;
  return side.tcp ? undefined : { type: 'serial', path: side.serial, ...line };
}

const slowestCharacterMs = (...sides: (Address | undefined)[]): number =>
  Math.max(0, ...sides.map((address) => (address ? characterMs(address) : 0)));

/** A setting that would do nothing is more likely a misunderstanding than a harmless extra. */
function checkRelevance(value: LinkEntry, system: FieldSystem, protocol: Protocol, complain: Complain): void {
  const [modbus, paired] = [protocol.startsWith('modbus'), typeof value.standby === 'object'];
  const rules: [applies: boolean, to: string, optional: (keyof LinkEntry)[], required?: (keyof LinkEntry)[]][] = [
    [protocol === 'genisys', 'GENISYS', ['dialect', 'checkback', 'securePolls', 'modeByte', 'recallMs']],
    [modbus, 'Modbus', ['maxRegisters', 'maxBits', 'maxGap', 'writes']],
    [protocol !== 'genisys', 'Modbus and drivers', ['gapMs']],
    [modbus && !system.addressing, 'a Modbus list of addresses', [], ['firstAddress']],
    [system.addressing !== 'dupline', 'a list that numbers its bits', [], ['firstBit']],
    [system.addressing !== undefined, 'Dupline and iMAC', [], ['table']],
    [system.addressing === 'dupline', 'Dupline', ['heartbeats'], ['base']],
    [system.addressing === 'imac', 'iMAC', [], ['statusMask', 'statusValue']],
    [protocol === 'driver', 'a driver', ['options'], ['driver']],
    [paired, 'a link with a standby', ['controlsTo', 'overlapMs', 'settleMs', 'disagreeMs']],
  ];
  for (const [applies, to, optional, required = []] of rules) {
    for (const name of [...optional, ...required]) {
      if (!applies && value[name] !== undefined) complain(`${name} applies only to ${to}`);
      if (applies && required.includes(name) && value[name] === undefined) complain(`${name} is missing`);
    }
  }
}

function checkSystem(value: LinkEntry, system: FieldSystem, link: LinkDef, complain: Complain): void {
  const { name, maxPulseMs = Infinity } = system;
  const serial = [link.address, link.standby].some((address) => address?.type === 'serial');
  if (serial && (system.tcpOnly || link.protocol === 'modbus-tcp'))
    complain(`${system.tcpOnly ? `a ${name}` : 'Modbus TCP'} is reached by tcp, not serial`);
  if (link.pulseMs > maxPulseMs) complain(`a ${name} pulse is at most ${maxPulseMs} ms`);
  if (!system.controlsTo.includes(link.sides.controlsTo)) complain(`a ${name} takes controls on its master side only`);
  if (link.sides.overlapMs < system.minOverlapMs) complain(`a ${name} overlap is at least ${system.minOverlapMs} ms`);
  if (link.status && link.status.value & ~link.status.mask)
    complain('statusValue has bits outside statusMask, so no module could ever be healthy');
  if (system.addressing === 'imac' && value.table && !isRegister(value.table))
    complain('an iMAC is read by register, so table must be holding or input');
}

function modbusOf(value: LinkEntry, { addressing }: FieldSystem, protocol: Protocol): ModbusSettings {
  const table = value.table ?? 'holding';
  const settings: ModbusSettings = {
    framing: protocol === 'modbus-tcp' ? 'tcp' : 'rtu',
    writes: value.writes,
    maxRegisters: value.maxRegisters ?? LIMITS.readRegisters,
    maxBits: value.maxBits ?? LIMITS.readBits,
    maxGap: value.maxGap ?? (addressing === 'imac' ? IMAC_GAP : 0),
  };
  if (addressing === 'imac') return { ...settings, knownRegisters: { table, address: 1 } };
  if (addressing !== 'dupline') return settings;
  // A Dupline master gives up to eight registers at a time, but only one input or output.
  const knownRegisters = isRegister(table)
    ? { table, address: value.base ?? 0 }
    : { table: 'holding' as const, address: 0 };
  return {
    ...settings,
    maxRegisters: Math.min(settings.maxRegisters, 8),
    maxBits: 1,
    maxGap: 7,
    knownRegisters,
    noExceptions: true,
  };
}

export function linkSettings(
  { id, value, where }: Entry<LinkEntry>,
  stations: LinkDef['stations'],
  problems: Problems,
): LinkDef | undefined {
  const complain: Complain = (message) => problems.error(where, message);
  const system = systems[value.system];
  const protocol =
    value.protocol ?? (value.driver ? 'driver' : system.protocols.length === 1 ? system.protocols[0] : undefined);
  if (!protocol || !system.protocols.includes(protocol)) {
    const why = system.converter
      ? `, since ${system.name}'s own wire format is not public and it is reached through a converter or a driver`
      : ` for ${system.name}`;
    return void complain(`protocol must be ${system.protocols.join(' or ')}${why}`);
  }
  const errors = problems.errorCount;
  checkRelevance(value, system, protocol, complain);
  // Without these, every address in its list would be a guess.
  if (problems.errorCount > errors) return undefined;
  const address = addressOf(value, value);
  const standby = typeof value.standby === 'object' ? addressOf(value.standby, value) : undefined;
  if (!address) complain('give one of "tcp: HOST:PORT" and "serial: DEVICE"');
  if (typeof value.standby === 'object' && !standby)
    complain('standby takes one of "tcp: HOST:PORT" and "serial: DEVICE"');
  if (system.redundant && value.standby === undefined) {
    problems.warning(where, `a ${system.name} is meant to have two sides. Give its standby, or say "standby: none"`);
  }

  // The longest GENISYS answer is a recall of every byte: two characters for each, and a third where its value is escaped.
  const recallMs = Math.ceil(slowestCharacterMs(address, standby) * (10 + (3 * GENISYS_BITS) / 8));
  const {
    dialect = 'standard',
    checkback = false,
    securePolls = true,
    pollMs,
    responseMs,
    attempts,
    gapMs = 0,
    indicationOnly,
  } = value;
  const staleMs =
    value.staleMs ??
    Math.max(
      2000,
      pollMs + (responseMs + gapMs) * attempts + (recallMs + TURN_MS + gapMs) * stations.length + recallMs,
    );
  if (staleMs <= pollMs + responseMs) complain('staleMs must be more than pollMs and responseMs together');
  const poll = { pollMs, responseMs, attempts, staleMs, gapMs: value.gapMs };
  const modeByte = value.modeByte ?? (dialect === 'standard' || checkback);
  const link: LinkDef = {
    id,
    system: value.system,
    systemName: system.name,
    protocol,
    naming: value.naming,
    address: address ?? { type: 'tcp', host: id, port: 0 },
    standby,
    poll,
    genisys: {
      ...poll,
      dialect,
      checkback,
      securePolls,
      modeByte,
      readOnly: indicationOnly,
      frameMs: responseMs + recallMs,
      recallMs: value.recallMs ?? 30_000,
    },
    modbus: protocol.startsWith('modbus') ? modbusOf(value, system, protocol) : undefined,
    driver: value.driver === undefined ? undefined : { file: value.driver, options: value.options ?? {} },
    sides: {
      controlsTo: value.controlsTo ?? system.controlsTo[0],
      standbyOutputs: system.standbyOutputs,
      overlapMs: value.overlapMs ?? DEFAULT_OVERLAP_MS,
      settleMs: value.settleMs ?? 10_000,
      disagreeMs: value.disagreeMs ?? Math.max(5000, 2 * staleMs),
      paceMs: value.paceMs ?? system.paceMs,
      freezeMs: value.freezeMs,
    },
    indicationOnly: indicationOnly || system.controls === 'none',
    heartbeats: value.heartbeats ?? system.addressing === 'dupline',
    block: value.table && { table: value.table, address: value.base ?? 0 },
    status: value.statusMask === undefined ? undefined : { mask: value.statusMask, value: value.statusValue ?? 0 },
    separateControls: value.separateControls,
    pulseMs: value.pulseMs,
    firstBit: value.firstBit === 1 ? 1 : 0,
    firstAddress: value.firstAddress === undefined ? undefined : Number(value.firstAddress),
    bitsFile: value.bits,
    stations,
    bits: [],
    spares: [],
    sources: [],
  };
  checkSystem(value, system, link, complain);
  return link;
}

/** Once its list is known, a Modbus link's default stale time allows for a scan of every station, and of one twice. */
export function allowForScan(
  link: LinkDef,
  { staleMs }: LinkEntry,
  where: Entry<LinkEntry>['where'],
  problems: Problems,
): void {
  const { modbus, poll } = link;
  if (!modbus) return;
  const { pollMs, responseMs, attempts, gapMs = 0 } = poll;
  const eachMs = slowestCharacterMs(link.address, link.standby);
  const scansMs = link.stations.map(({ address }) =>
    readBlocks(indicationBits(link, address), modbus).reduce(
      (sum, { table, count }) => sum + TURN_MS / 2 + gapMs + eachMs * (20 + byteCount(table, count)),
      0,
    ),
  );
  const roundMs = scansMs.reduce((sum, ms) => sum + ms, Math.max(0, ...scansMs));
  const enoughMs = Math.max(2000, Math.ceil(pollMs + (responseMs + gapMs) * attempts + roundMs));
  poll.staleMs = staleMs ?? enoughMs;
  // A control and its pause can come between any two reads.
  const neededMs = Math.ceil(pollMs + roundMs + gapMs);
  if ((eachMs > 0 || gapMs > 0) && poll.staleMs < neededMs)
    problems.warning(
      where,
      `staleMs is ${poll.staleMs}, but at this baud and gapMs a reading can be ${neededMs} ms old before the next, so the link will keep failing. Leave staleMs out, or make it ${enoughMs}`,
    );
}
