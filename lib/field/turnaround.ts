/** A control message and its answer are about this many characters together. */
const CONTROL_CHARACTERS = 24;
const REMEMBERED = 5;

export type Estimate = 'usual' | 'longest';

/** The lower one, of an even number. This is asked at every poll, and sorting makes a kilobyte of garbage. */
function medianOf(values: readonly number[]): number {
  let median = values.length > 0 ? Infinity : 0;
  for (const value of values) {
    let atMost = 0;
    for (const other of values) atMost += Number(other <= value);
    if (atMost * 2 >= values.length) median = Math.min(median, value);
  }
  return median;
}

/** How long a station has lately taken to answer, apart from the time that the characters spend on the line. */
export class Turnaround {
  private readonly timesMs: number[] = [];

  constructor(private readonly characterMs = 0) {}

  note(elapsedMs: number, characters: number): void {
    if (this.timesMs.push(Math.max(0, elapsedMs - characters * this.characterMs)) > REMEMBERED) this.timesMs.shift();
  }

  /** A control message and its answer. */
  controlMs(estimate: Estimate = 'usual'): number {
    return estimate === 'longest' ? this.longestMs() : this.exchangeMs(CONTROL_CHARACTERS);
  }

  /** How long an exchange of this many characters should take. It is the median, so one slow answer changes nothing. */
  private exchangeMs(characters: number): number {
    return medianOf(this.timesMs) + characters * this.characterMs;
  }

  /** How long it may take, since the station may have just begun to be slow. */
  longestMs(characters = CONTROL_CHARACTERS): number {
    return Math.max(this.exchangeMs(characters), (this.timesMs.at(-1) ?? 0) + characters * this.characterMs);
  }
}
