/** One byte of CRC-16 with the polynomial x^16+x^15+x^2+1, reflected, as both GENISYS and Modbus use it. */
export function crcStep(crc: number, byte: number): number {
  let next = crc ^ byte;
  for (let bit = 0; bit < 8; bit++) next = next & 1 ? (next >> 1) ^ 0xa001 : next >> 1;
  return next;
}

export function crc16(bytes: Iterable<number>, start: number): number {
  let crc = start;
  for (const byte of bytes) crc = crcStep(crc, byte);
  return crc;
}
