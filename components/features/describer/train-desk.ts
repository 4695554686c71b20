import type { Desk } from '../../../lib/client/desk';
import type { DeskPart, Suggestion, Typed } from '../../../lib/client/feature';
import { undescribedIn } from '../../../lib/features/describer/berths';
import { berthRefusal } from '../../../lib/features/describer/commands';
import type { BerthCommand } from '../../../lib/features/describer/commands';
import type { Alarm } from '../../../lib/wire/alarms';
import type { BerthStore } from './berth-store';
import { readTrainLine, trainCompletions } from './train-lines';

declare module '../../../lib/client/feature' {
  interface DeskParts {
    trains: TrainDesk;
  }
}

/** The describer's part of the desk: the berth that is selected, and the train that is being followed. */
export class TrainDesk implements DeskPart {
  berth: string | undefined;
  following: number | undefined;
  /** How often a berth has been chosen. A followed train's moving on is no new choice, and must not end any typing. */
  choices = 0;
  private followed: { id: string; description: string | null } | undefined;
  private readonly berths: BerthStore;

  constructor(private readonly desk: Desk) {
    this.berths = desk.store.parts.berths;
    desk.store.subscribe(() => this.keepUp());
  }

  select(id: string, reveal = true): void {
    this.desk.select(undefined);
    this.berth = id;
    this.choices++;
    this.desk.notify();
    const at = this.berths.defs.get(id)?.at;
    if (at && reveal) this.desk.revealPlace.notify(at);
  }

  deselect(): void {
    this.berth = undefined;
  }

  /** Keeps the train that is now in a berth in view, wherever it goes. With no berth, stops that. */
  follow(berth: string | undefined): void {
    const view = this.berths.view(berth ?? '');
    [this.following, this.followed] = [view?.train ?? undefined, view];
    if (berth === undefined) this.desk.notify();
    else if (this.following === undefined) this.desk.tell('refused', `Berth ${berth} has no train to follow`);
    else this.select(berth);
  }

  escape(): void {
    this.follow(undefined);
  }

  refusal(name: BerthCommand, berth: string, description?: string): string | undefined {
    return berthRefusal(name, berth, { description, user: this.desk.user }, this.berths, this.desk.store);
  }

  describe(name: BerthCommand, berth: string, description?: string): void {
    const refusal = this.refusal(name, berth, description);
    if (refusal) this.desk.tell('refused', refusal);
    else this.desk.send(name, berth, { description, was: this.berths.view(berth)?.description ?? undefined });
  }

  prompt(): string | undefined {
    const { followed, following, desk } = this;
    if (following === undefined || desk.step?.type === 'exit') return undefined;
    return `Following ${followed?.description}, in berth ${followed?.id}. Escape stops that`;
  }

  revealerOf({ id }: Alarm): (() => void) | undefined {
    const undescribed = undescribedIn(id);
    const berthNow = (): string | undefined =>
      undescribed ? this.berths.trains().find(({ train }) => train === undescribed)?.id : undefined;
    const reveal = (berth = berthNow()): void => void (berth !== undefined && this.select(berth));
    return berthNow() === undefined ? undefined : () => reveal();
  }

  readOther(words: string[]): Typed | undefined {
    const line = readTrainLine(words, this.berths);
    if (!line || 'error' in line) return line;
    if ('describe' in line) return { act: () => this.describe(line.describe, line.target, line.description) };
    return { act: () => (line.follow ? this.follow(line.berth) : this.select(line.berth)) };
  }

  suggestOther(first: string | undefined): Suggestion[] {
    return trainCompletions(first, this.berths);
  }

  private keepUp(): void {
    const { desk, followed } = this;
    if (this.following === undefined) return;
    const now = (this.followed = this.berths.trains().find(({ train }) => train === this.following));
    if (!now) {
      this.following = undefined;
      return desk.tell('note', `The train that you were following has gone from berth ${followed?.id}`);
    }
    if (now.id !== followed?.id) {
      // Only the view moves. Whatever the signaller is in the middle of goes on.
      if (this.berth === followed?.id) this.berth = now.id;
      const at = this.berths.defs.get(now.id)?.at;
      if (at && !desk.step) desk.revealPlace.notify(at);
    }
    if (now.id !== followed?.id || now.description !== followed.description) desk.notify();
  }
}
