/**
 * A two-wire RS-485 adapter can hear its own transmission, and some requests have the shape of their own answers: those
 * of functions 5 and 6 always, and others at certain addresses. So a copy of the request is never taken for its answer,
 * unless the answer is a copy and the line has just been found not to echo.
 */
export class EchoFilter {
  /** Whether the last answered request was echoed. Until one has been answered, the line is taken to echo. */
  private echoes = true;
  private sent: Buffer = Buffer.alloc(0);
  private answerIsCopy = false;
  private seen = false;

  expect(sent: Buffer, answerIsCopy: boolean): void {
    this.sent = sent;
    this.answerIsCopy = answerIsCopy;
    this.seen = false;
  }

  /** What has been received, less any echo. */
  strip(received: Buffer): Buffer {
    if (this.sent.length === 0 || (this.answerIsCopy && (this.seen || !this.echoes))) return received;
    const at = received.indexOf(this.sent);
    if (at < 0) return received;
    this.seen = true;
    return this.strip(Buffer.concat([received.subarray(0, at), received.subarray(at + this.sent.length)]));
  }

  /** Whether these bytes, the last to arrive, could be the first part of the echo. */
  mayBegin(bytes: Buffer): boolean {
    return this.echoes && !this.seen && bytes.equals(this.sent.subarray(0, bytes.length));
  }

  answered(): void {
    if (!this.answerIsCopy) this.echoes = this.seen;
  }
}
