// An example driver, to copy. Its protocol is made up for the example, and is that of no real equipment:
//
//   17 read 1            ->  17 bits 1 0110...      one character for each bit, from bit 0
//   18 write 1 8=1 9=0   ->  18 done 1
//
// Each line ends with a space and a checksum. The number in front ties an answer to its request.
import { createHash } from 'node:crypto';

const checksum = (text) => createHash('sha1').update(text).digest('hex').slice(0, 8);
const encode = (...words) => Buffer.from(`\n${words.join(' ')} ${checksum(words.join(' '))}\n`);

/** Calls `take` with the words of each sound line, however the bytes are split. */
function lineReader(take, discarded = () => undefined) {
  let pending = '';
  return (bytes) => {
    const lines = (pending + Buffer.from(bytes).toString('latin1')).split('\n');
    pending = lines.pop().slice(-65_536);
    for (const line of lines.filter(Boolean)) {
      const words = line.split(' ');
      if (words.pop() === checksum(words.join(' '))) take(words);
      else discarded();
    }
  };
}

export default {
  api: 1,

  open({ send, discarded }) {
    let count = 0;
    let waiting;
    const ask = (verb, station, ...rest) =>
      new Promise((resolve) => {
        waiting = { id: String(++count), station: String(station), resolve };
        send(encode(count, verb, station, ...rest));
      });
    return {
      receive: lineReader(([id, , station, bits]) => {
        if (id !== waiting?.id || station !== waiting.station) return discarded();
        waiting.resolve(bits);
        waiting = undefined;
      }, discarded),
      read: async (station) => new Map([...(await ask('read', station))].map((level, bit) => [bit, level === '1'])),
      write: (station, levels) => ask('write', station, ...[...levels].map(([bit, level]) => `${bit}=${Number(level)}`)),
      abandon: () => (waiting = undefined),
    };
  },

  equipment({ send, station: stationAt }) {
    return {
      receive: lineReader(([id, verb, address, ...pairs]) => {
        const station = stationAt(Number(address));
        if (station && verb === 'read') {
          const levels = station.indications();
          const length = Math.max(...levels.keys()) + 1;
          send(encode(id, 'bits', address, Array.from({ length }, (_, bit) => Number(levels.get(bit) ?? 0)).join('')));
        } else if (station) {
          station.control(new Map(pairs.map((pair) => [parseInt(pair), pair.endsWith('=1')])));
          send(encode(id, 'done', address));
        }
      }),
    };
  },
};
