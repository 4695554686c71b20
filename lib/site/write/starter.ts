/** A small working site for any system, to start from. */
import { systems } from '../../field/systems';
import type { FieldSystem } from '../../field/systems/system';
import type { Protocol, SystemName } from '../../model/link-settings';
import type { SchemeName } from '../../model/links';
import { InputError } from '../../util/errors';
import { SITE_FILE, SITE_FORMAT } from '../format/schema';
import { completeSite } from './bit-lists';

export interface StarterChoices {
  system: SystemName;
  protocol?: Protocol;
  naming?: SchemeName;
  separateControls?: boolean;
  port: number;
}

const DRIVER_FILE = 'driver.mjs';

const usualNaming = (name: SystemName): SchemeName =>
  name === 'westrace' ? 'westrace' : systems[name].health === 'status' ? 'ssi' : 'microlok';

function addressLines({ addressing }: FieldSystem, protocol: Protocol): string[] {
  if (addressing === 'dupline') {
    return ['table: holding # where the master keeps its channels: see its manual', 'base: 0x0010'];
  }
  const firstBit = `firstBit: ${protocol === 'genisys' ? 1 : 0} # what your bit list calls the first bit: 0 or 1`;
  if (addressing === 'imac') {
    return [
      firstBit,
      'table: holding',
      'statusMask: 0x0001 # an example: take both of these from the iMAC manual',
      'statusValue: 0x0001',
    ];
  }
  if (protocol === 'driver') return [firstBit, `driver: ${DRIVER_FILE} # an example, which speaks no real protocol`];
  return [
    firstBit,
    ...(protocol === 'genisys' ? [] : ['firstAddress: 0 # what it calls the first address: 0, 1 or 40001']),
  ];
}

const ASPECT_LOGIC = [
  'bind:',
  '  indications: # examples: the interlocking designer must supply this logic',
  '    signal.stop: not S<id>T.asp0 and not S<id>T.asp1 and not S<id>T.asp2',
  '    signal.clear: S<id>T.asp0 or S<id>T.asp1 or S<id>T.asp2',
];

/** What each system needs in order to know its own integrity, and two ordinary pieces of equipment. */
function equipmentLines(name: SystemName, naming: SchemeName): string[] {
  const { health, addressing } = systems[name];
  const equipment = [
    'POWER: { type: acSupply, stem: WC, label: Wattle Creek }',
    ...(naming === 'principles' ? [] : ['LX1: { type: levelCrossing, at: "820,0", tracks: ET }']),
    ...(health === 'processors' ? ['CPU: { type: wsp2g, stem: WC, label: Wattle Creek }'] : []),
    ...(health === 'status' ? ['STATUS: { type: ssiStatus, stem: WC, label: Wattle Creek }'] : []),
    ...(name === 'westrace' && naming === 'westrace' ? ['CPU: { type: westrace, stem: WC, label: Wattle Creek }'] : []),
    ...(addressing === 'dupline' ? ['BEAT1: { type: heartbeat }', 'BEAT2: { type: heartbeat }'] : []),
  ];
  const locations =
    health === 'locations' || health === 'cardfiles' ? ['health:', '  WC_LOC: { label: Wattle Creek location }'] : [];
  return [...locations, 'equipment:', ...equipment.map((line) => `  ${line}`)];
}

export function starterSite(
  { system: name, port, ...choices }: StarterChoices,
  parts: { layout: string; driver: string },
): { files: Record<string, string>; counts: Record<string, number> } {
  const system = systems[name];
  const {
    protocol = system.converter ? 'modbus-tcp' : (system.protocols[0] ?? 'genisys'),
    naming = usualNaming(name),
  } = choices;
  if (!system.protocols.includes(protocol))
    throw new InputError(`${system.name} is reached by ${system.protocols.join(' or ')}, not ${protocol}`);
  if (
    naming !== usualNaming(name) &&
    (system.health === 'status' || system.health === 'processors' || system.addressing === 'dupline')
  ) {
    throw new InputError(
      `Only the ${usualNaming(name)} scheme names the health bits of ${system.name}. Start with that, and bind the rest.`,
    );
  }
  if (choices.separateControls && (naming !== 'microlok' || system.controls === 'none'))
    throw new InputError('Separate controls need a system that takes controls, and the microlok scheme to name them');
  const paired = system.redundant || system.controlsTo[0] === 'master';
  if (paired && port === 65535) throw new InputError('The standby takes the next port, so the highest is 65534');
  const link = [
    `system: ${name}`,
    ...(system.protocols.length > 1
      ? [
          `protocol: ${protocol}${system.converter && protocol !== 'driver' ? ' # what its protocol converter speaks' : ''}`,
        ]
      : []),
    `tcp: 127.0.0.1:${port}${system.tcpOnly || protocol === 'modbus-tcp' ? '' : ' # or, for example, serial: /dev/ttyUSB0'}`,
    ...(paired ? [`standby: { tcp: 127.0.0.1:${port + 1} } # or none`] : []),
    `naming: ${naming}`,
    'bits: bits.csv',
    ...addressLines(system, protocol),
    ...(choices.separateControls ? ['separateControls: true'] : []),
    ...(naming === 'ssi' ? ASPECT_LOGIC : []),
  ];
  const site = [
    `format: ${SITE_FORMAT}`,
    'name: Wattle Creek',
    'down: right # the way that Down trains run on the diagram',
    'links:',
    '  main:',
    ...link.map((line) => `    ${line}`),
    'interlockings:',
    '  WC: { name: Wattle Creek, link: main, stations: 1, layout: layout.yaml }',
  ];
  // Only the relay scheme names an axle counter's bits, and its sweep and URE need steady controls.
  const counters = naming === 'microlok' && system.controls === 'any';
  const layout = counters ? parts.layout : parts.layout.replace(', axleCounter: true', '');
  return completeSite({
    [SITE_FILE]: `${site.join('\n')}\n`,
    'layout.yaml': `${layout}${equipmentLines(name, naming).join('\n')}\n`,
    ...(protocol === 'driver' && { [DRIVER_FILE]: parts.driver }),
  });
}
