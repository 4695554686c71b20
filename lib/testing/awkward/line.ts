export const LINE_FAULTS = [
  'echo',
  'late',
  'slow',
  'lagging',
  'twice',
  'pieces',
  'foreign',
  'noise',
  'deaf',
  'stall',
  'restart',
  'hang up',
];

/**
 * A device and the line to it, with whatever is wrong with them just now. It answers in the order in which it was asked.
 * Behind a terminal server an answer goes to whichever connection is the newest, so a new connection forgets nothing.
 */
export class AwkwardLine {
  /** By name, each with a number from 0 to 1 that says how bad it is. */
  faults = new Map();
  connection = undefined;
  stalled = [];
  freeMs = 0;
  queue = [];

  constructor(device, clock, random, terminalServer) {
    Object.assign(this, { device, clock, random, terminalServer });
  }

  /** Takes `{ send, close }`, and returns what receives its bytes. */
  connect(connection) {
    let bytes = [];
    this.connection = connection;
    return (chunk) => {
      if (this.faults.has('echo')) this.emit(connection, [...chunk], 0);
      bytes.push(...chunk);
      for (let length = this.device.lengthOf(bytes); length > 0; length = this.device.lengthOf(bytes)) {
        this.take(connection, bytes.slice(0, length));
        bytes = bytes.slice(length);
      }
    };
  }

  begin(fault) {
    this.faults.set(fault, this.random());
    if (fault === 'hang up' || (fault === 'restart' && !this.terminalServer)) this.connection?.close();
    if (fault !== 'restart') return;
    this.stalled = [];
    this.device.restart();
    this.device.railway.restart();
    // Half of all restarts are too quick to miss a poll.
    if (this.random() < 0.5) this.faults.delete(fault);
  }

  end(fault) {
    this.faults.delete(fault);
    if (fault === 'stall') for (const [connection, request] of this.stalled.splice(0)) this.take(connection, request);
  }

  take(connection, request) {
    const { faults, random, device } = this;
    const now = (fault) => faults.has(fault) && random() < 0.2 + 0.8 * faults.get(fault);
    if (faults.has('restart') || now('deaf')) return;
    if (faults.has('stall')) return void this.stalled.push([connection, request]);
    let answer = device.answer(request);
    if (!answer) return;
    const lateMs = faults.has('late') ? 600 + 5000 * faults.get('late') : 0;
    faults.delete('late');
    const delayMs = Math.max(
      2,
      lateMs,
      faults.has('slow') ? 450 * faults.get('slow') : 0,
      faults.has('lagging') ? 500 + 3000 * faults.get('lagging') : 0,
    );
    if (now('foreign')) {
      this.emit(connection, device.foreign(request), delayMs);
      if (random() < 0.3) return;
    }
    if (now('noise')) answer = this.spoiled(answer);
    this.emit(connection, answer, delayMs);
    if (now('twice')) this.emit(connection, answer, delayMs + 30 * random());
  }

  spoiled(answer) {
    const { random } = this;
    const noise = Array.from({ length: 1 + random() * 8 }, () => Math.floor(random() * 256));
    const at = Math.floor(random() * answer.length);
    // TCP has a checksum of its own, so Modbus TCP has none.
    const changed = this.device.tcp ? [] : [answer.with(at, answer[at] ^ (1 << (noise[0] & 7)))];
    const ways = [[...noise, ...answer], [...answer, ...noise], noise, ...changed];
    return ways[Math.floor(random() * ways.length)];
  }

  emit(connection, bytes, delayMs) {
    const { clock, random } = this;
    for (let left = bytes; left.length > 0;) {
      const size = this.faults.has('pieces') ? 1 + Math.floor(random() * 4) : left.length;
      this.queue.push([connection, left.slice(0, size)]);
      left = left.slice(size);
      this.freeMs = Math.max(this.freeMs + 1, clock.monotonicMs() + delayMs);
      clock.after(this.freeMs - clock.monotonicMs(), () => {
        const [own, piece] = this.queue.shift();
        (this.terminalServer ? this.connection : own).send(Buffer.from(piece));
      });
    }
  }
}
