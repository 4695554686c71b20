import { crc16, packed, unpacked } from './bits';
import { CONTROLS, INDICATIONS } from './railway';

/** The first 24 indications are inputs from 768, where a read looks like its answer. The rest are in look-alike registers. */
const [INPUTS, FIRST_INPUT] = [24, 768];
const registerOf = (at) => 10 * (1 + ((at - INPUTS) >> 4));
/** Each holding register's controls. The last has all the steady ones. */
const HOLDING = { 100: CONTROLS.slice(0, 16), 101: CONTROLS.slice(16, 24), 102: CONTROLS.slice(24) };

export const modbusList = () =>
  [
    'direction,table,address,bit,name',
    ...INDICATIONS.map((name, at) =>
      at < INPUTS
        ? `indication,discrete input,${FIRST_INPUT + at},,${name}`
        : `indication,input register,${registerOf(at)},${(at - INPUTS) & 15},${name}`,
    ),
    ...Object.entries(HOLDING).flatMap(([address, names]) =>
      names.map((name, at) => `control,holding register,${address},${at},${name}`),
    ),
  ].join('\n');

const word = (bytes, at) => (bytes[at] << 8) | bytes[at + 1];

/** A Modbus unit, sharing no code with the master. A `single` one lacks function 16. */
export class ModbusDevice {
  constructor(railway, { tcp = false, single = false }) {
    Object.assign(this, { railway, tcp, single });
  }

  restart() {}

  /** The length of the first whole request in a stream, or 0. */
  lengthOf(bytes) {
    const length = this.tcp ? 6 + word(bytes, 4) : bytes[1] === 16 ? 9 + bytes[6] : 8;
    return bytes.length >= Math.max(8, length) ? length : 0;
  }

  answer(request) {
    return this.frame(request, 1, this.serve(this.pduOf(request), this.railway.indications()));
  }

  /** A sound frame from a unit that was not asked, with every bit wrong. */
  foreign(request) {
    const pdu = this.pduOf(request);
    const inverted = this.railway.indications().map((level) => !level);
    return this.frame(request, 9, pdu[0] > 4 ? pdu.slice(0, 5) : this.serve(pdu, inverted));
  }

  pduOf(request) {
    return this.tcp ? request.slice(7) : request.slice(1, -2);
  }

  frame(request, unit, pdu) {
    if (this.tcp) return [...request.slice(0, 4), 0, pdu.length + 1, unit, ...pdu];
    return [unit, ...pdu, ...crc16([unit, ...pdu], 0xffff)];
  }

  serve(pdu, levels) {
    const [code, address, count] = [pdu[0], word(pdu, 1), word(pdu, 3)];
    const data = (bytes) => [code, bytes.length, ...bytes];
    if (code === 2) return data(packed(levels.slice(address - FIRST_INPUT).slice(0, count), 8));
    if (code === 4 && count === 1) {
      const value = packed(levels.slice(INPUTS), 16)[address / 10 - 1];
      return data([value >> 8, value & 0xff]);
    }
    if (code === 3 || code === 4) return [code | 0x80, 2];
    if (code === 16 && this.single) return [code | 0x80, 1];
    const values = code === 6 ? [count] : Array.from({ length: count }, (_, at) => word(pdu, 6 + 2 * at));
    this.railway.write(values.flatMap((value, at) => unpacked(HOLDING[address + at], value)));
    return pdu.slice(0, 5);
  }
}
