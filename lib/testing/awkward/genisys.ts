import { crc16, packed, unpacked } from './bits';
import { CONTROLS, INDICATIONS } from './railway';

/** Station 1 has the controls and the first five bytes of indications, and station 2 has the rest. */
const SPLIT = 40;
const MODE = 0xe0;

export const genisysList = () =>
  [
    'station,direction,bit,name',
    ...INDICATIONS.map((name, at) => `${at < SPLIT ? 1 : 2},indication,${at < SPLIT ? at : at - SPLIT},${name}`),
    ...CONTROLS.map((name, at) => `1,control,${at},${name}`),
  ].join('\n');

/** A GENISYS slave of two stations, sharing no code with the master. A `raw` one has no mode byte and needs no FA. */
export class GenisysDevice {
  constructor(railway, { raw = false, modeByte = !raw }) {
    Object.assign(this, { railway, raw, modeByte });
    this.restart();
  }

  restart() {
    this.stations = [1, 2].map(() => ({ mode: 0, known: new Map(), offered: [], written: new Set() }));
  }

  /** The length of the first whole request in a stream, or 0. */
  lengthOf(bytes) {
    return bytes.findIndex((byte, at) => byte === 0xf6 && this.parse(bytes.slice(0, at))) + 1;
  }

  answer(request) {
    const { header, address, pairs } = this.parse(request.slice(0, -1));
    const station = this.stations[address - 1];
    const { held } = station;
    station.held = undefined;
    if (header === 0xfa) for (const [byte, value] of station.offered) station.known.set(byte, value);
    const repeated = header === 0xfa || this.raw ? [] : station.offered.map(([byte]) => byte);
    if (header === 0xfc && station.mode & 2) return this.frame(0xf3, address, (station.held = pairs));
    if (header === 0xfe && !held) return undefined;
    if (header === 0xfc || header === 0xfe) this.apply(address, header === 0xfe ? held : pairs);
    station.offered = this.image(address).filter(
      ([byte, value]) => header === 0xfd || repeated.includes(byte) || station.known.get(byte) !== value,
    );
    if (this.raw) for (const [byte, value] of station.offered) station.known.set(byte, value);
    return station.offered.length > 0 ? this.frame(0xf2, address, station.offered) : [0xf1, address, 0xf6];
  }

  /** A sound frame from a station that was not asked, with every bit wrong. */
  foreign(request) {
    const inverted = this.image(request[1]).map(([byte, value]) => [byte, value ^ 0xff]);
    return this.frame(0xf2, 9, inverted);
  }

  image(address) {
    const levels = this.railway.indications();
    const bytes = [...packed(address === 1 ? levels.slice(0, SPLIT) : levels.slice(SPLIT), 8).entries()];
    return this.modeByte ? [...bytes, [MODE, this.stations[address - 1].mode]] : bytes;
  }

  apply(address, pairs) {
    const station = this.stations[address - 1];
    const data = pairs.filter(([byte]) => byte !== MODE);
    for (const [byte, value] of pairs) {
      if (byte === MODE) station.mode = (value & 0x0e) | (station.mode & 1);
      else station.written.add(byte);
    }
    if (station.written.size * 8 >= (address === 1 ? CONTROLS.length : 0)) station.mode |= 1;
    this.railway.write(data.flatMap(([byte, value]) => unpacked(CONTROLS.slice(byte * 8, byte * 8 + 8), value)));
  }

  frame(header, address, pairs) {
    const escaped = (bytes) => bytes.flatMap((byte) => (byte >= 0xf0 ? [0xf0, byte & 0x0f] : byte));
    const body = [address, ...pairs.flat()];
    const sum = crc16([header, ...body], this.raw ? 0xffff : 0);
    return [header, ...escaped(body), ...(this.raw ? sum : escaped(sum)), 0xf6];
  }

  parse([header, ...rest]) {
    const unescaped = (bytes) =>
      bytes.flatMap((byte, at) => (byte === 0xf0 ? [] : bytes[at - 1] === 0xf0 ? 0xf0 | byte : byte));
    const body = this.raw ? [...unescaped(rest.slice(0, -2)), ...rest.slice(-2)] : unescaped(rest);
    const sum = body.splice(-2);
    if (body.length % 2 === 0 || crc16([header, ...body], this.raw ? 0xffff : 0).join() !== sum.join())
      return undefined;
    return { header, address: body[0], pairs: body.flatMap((byte, at) => (at % 2 ? [[byte, body[at + 1]]] : [])) };
  }
}
