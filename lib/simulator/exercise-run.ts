import type { Exercise, ExerciseEvent } from '../model/simulation';
import type { ExerciseStatus } from '../wire/simulation';
import { seeded } from './random';

export interface Stage {
  fault(action: 'fail' | 'restore', fault: NonNullable<ExerciseEvent['fail']>[number]): string | undefined;
  book(train: NonNullable<ExerciseEvent['train']>): void;
}

const lowerFirst = (text: string): string => text.replace(/^[A-Z](?![A-Z0-9])/, (letter) => letter.toLowerCase());

/** One run of an exercise. Every choice is made from the seed at the start, so nothing that a trainee does can change it. */
export class ExerciseRun {
  readonly cues: ExerciseStatus['cues'] = [];
  elapsedS = 0;
  ended = false;
  private readonly due: { atS: number; event: ExerciseEvent; choice: number }[];

  constructor(
    readonly exercise: Exercise,
    readonly seed: number,
    private readonly stage: Stage,
  ) {
    const random = seeded(seed);
    // One choice serves the whole run, so that the second of several faults goes with the second of several messages.
    const choice = random();
    this.due = exercise.events
      .map((event) => ({ event, choice, atS: event.fromS + Math.floor(random() * (event.toS - event.fromS + 1)) }))
      .sort((a, b) => a.atS - b.atS);
  }

  step(seconds: number): void {
    while (!this.ended && this.due[0] && this.due[0].atS <= this.elapsedS + 1e-6) {
      const [{ event, choice }] = this.due.splice(0, 1) as [(typeof this.due)[number]];
      this.fire(event, (options) => options?.[Math.floor(choice * options.length)]);
    }
    if (!this.ended) this.elapsedS += seconds;
  }

  get over(): boolean {
    return this.elapsedS >= this.exercise.lengthS - 1e-6;
  }

  private fire(event: ExerciseEvent, pick: <T>(options: readonly T[] | undefined) => T | undefined): void {
    const atS = Math.round(this.elapsedS);
    const [fail, restore, say] = [pick(event.fail), pick(event.restore), pick(event.say)];
    const refusal = fail && this.stage.fault('fail', fail);
    if (restore) this.stage.fault('restore', restore);
    if (event.train) this.stage.book({ ...event.train, atS });
    const done = [
      fail &&
        (refusal ? `Not failed: ${fail.fault} ${fail.target} (${refusal})` : `Failed: ${fail.fault} ${fail.target}`),
      restore && `Restored: ${restore.fault} ${restore.target}`,
      event.train && `Train ${event.train.name} is due`,
    ];
    const happened = done
      .filter((each): each is string => Boolean(each))
      .map((each, at) => (at > 0 ? lowerFirst(each) : each));
    this.cues.push({ atS, say, happened: happened.join('; ') || undefined, expects: pick(event.expect) ?? [] });
  }
}
