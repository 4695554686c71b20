export const KEPT_CHUNKS = 2000;
/** Each chunk's bytes follow its time, its direction and its length. */
const [DIRECTION_AT, LENGTH_AT, HEADER_BYTES] = [8, 9, 13];

export interface Chunk {
  at: number;
  dir: 'sent' | 'received';
  bytes: Uint8Array;
}

/** A link's latest chunks, end to end in one buffer. As objects, each would outlive the young heap and then be garbage in the old. */
export class ChunkLog {
  private buffer = Buffer.alloc(0);
  private used = 0;
  private count = 0;

  add(at: number, dir: Chunk['dir'], bytes: Uint8Array): void {
    if (this.count >= KEPT_CHUNKS * 1.1) {
      const first = this.offsetOf(this.count - KEPT_CHUNKS);
      this.buffer.copyWithin(0, first, this.used);
      [this.used, this.count] = [this.used - first, KEPT_CHUNKS];
    }
    const end = this.used + HEADER_BYTES + bytes.length;
    if (end > this.buffer.length) this.buffer = Buffer.concat([this.buffer], Math.ceil(end * 1.25));
    this.buffer.writeDoubleBE(at, this.used);
    this.buffer[this.used + DIRECTION_AT] = Number(dir === 'sent');
    this.buffer.writeUInt32BE(bytes.length, this.used + LENGTH_AT);
    this.buffer.set(bytes, this.used + HEADER_BYTES);
    this.used = end;
    this.count++;
  }

  latest(count: number): Chunk[] {
    const { buffer } = this;
    const chunks: Chunk[] = [];
    for (let offset = this.offsetOf(this.count - count); offset < this.used; offset = this.after(offset))
      chunks.push({
        at: buffer.readDoubleBE(offset),
        dir: buffer[offset + DIRECTION_AT] ? 'sent' : 'received',
        bytes: Buffer.from(buffer.subarray(offset + HEADER_BYTES, this.after(offset))),
      });
    return chunks;
  }

  private after(offset: number): number {
    return offset + HEADER_BYTES + this.buffer.readUInt32BE(offset + LENGTH_AT);
  }

  private offsetOf(index: number): number {
    let offset = 0;
    for (let left = index; left > 0; left--) offset = this.after(offset);
    return offset;
  }
}
