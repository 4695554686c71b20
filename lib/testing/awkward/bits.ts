export function crc16(bytes, start) {
  let sum = start;
  for (const byte of bytes) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = sum & 1 ? (sum >> 1) ^ 0xa001 : sum >> 1;
  }
  return [sum & 0xff, sum >> 8];
}

/** Levels as words of `width` bits, the first in the lowest place. */
export const packed = (levels, width) =>
  Array.from({ length: Math.ceil(levels.length / width) }, (_, word) =>
    levels.slice(word * width, (word + 1) * width).reduce((sum, level, at) => sum | (level << at), 0),
  );

/** One word of controls, as `[name, level]`. */
export const unpacked = (names, value) => names.map((name, at) => [name, ((value >> at) & 1) === 1]);
