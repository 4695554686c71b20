import { loopFiles } from '../sites';
import { GenisysDevice, genisysList } from './genisys';
import { ModbusDevice, modbusList } from './modbus';

const genisys = (settings, options) => ({
  settings: `system: microlok, standby: none, ${settings}`,
  stations: '[1, 2]',
  list: genisysList(),
  device: (railway) => new GenisysDevice(railway, options),
  terminalServer: true,
});
const modbus = (settings, options) => ({
  settings: `system: scada2000, firstAddress: 0, ${settings}`,
  stations: '1',
  list: modbusList(),
  device: (railway) => new ModbusDevice(railway, options),
  terminalServer: !options.tcp,
});

export const LINKS = {
  GENISYS: genisys('checkback: false', {}),
  'GENISYS with checkback': genisys('checkback: true', {}),
  'GENISYS with no mode byte': genisys('modeByte: false', { modeByte: false }),
  'GENISYS in the raw-crc dialect': genisys('dialect: raw-crc', { raw: true }),
  'Modbus TCP': modbus('protocol: modbus-tcp', { tcp: true }),
  'Modbus RTU': modbus('protocol: modbus-rtu', {}),
  'Modbus RTU with single writes': modbus('protocol: modbus-rtu, writes: single', { single: true }),
};

/** The crossing loop, behind one of those links. */
export const filesFor = ({ settings, stations, list }, port) => ({
  'site.yaml': `format: 1
name: Awkward
links:
  main: { ${settings}, tcp: 127.0.0.1:${port}, naming: microlok, bits: bits.csv, firstBit: 0 }
interlockings:
  WC: { link: main, stations: ${stations}, layout: layout.yaml }
`,
  'layout.yaml': loopFiles()['layout.yaml'],
  'bits.csv': list,
});
