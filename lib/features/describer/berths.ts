import type { BerthDef } from '../../model/describer';
import type { AlarmRaiser } from '../../railway/alarms/raiser';
import type { Event } from '../../railway/journal/events';
import type { Railway } from '../../railway/railway';
import { berthsOf, DESCRIBER } from './events';
import type { BerthAction } from './events';
import type { Described } from './memory';
import { StrayAlarms } from './stray-alarms';

export type BerthEvent = Extract<Event, { type: 'berth' }>;

type Change = Omit<BerthEvent, 'type' | 'how'>;
/** `moved` is the description that left its berth or was replaced, as it was before. */
type Listener = (event: BerthEvent, moved: Described | undefined) => void;

export const isPlaceholder = (description: string): boolean => /^\*\d{3}$/.test(description);
const undescribedKey = (train: number): string => `undescribed:${train}`;
/** The train of which an alarm says that it is undescribed. */
export const undescribedIn = (alarm: string): number => Number(/^undescribed:(\d+)@/.exec(alarm)?.[1]);

/** Changes what berths hold, keeping queues in order and losing no description without an alarm. */
export class Berths {
  readonly strayAlarms: StrayAlarms;
  private readonly listeners: Listener[] = [];
  private placeholders = 0;

  constructor(
    private readonly railway: Railway,
    private readonly record: (event: Event) => void,
    private readonly alarms: Pick<AlarmRaiser, 'set' | 'announce'>,
  ) {
    this.strayAlarms = new StrayAlarms(railway, alarms);
  }

  onChange(listener: Listener): void {
    this.listeners.push(listener);
  }

  def(id: string | undefined): BerthDef | undefined {
    return this.railway.parts.berths.defs.get(id ?? '');
  }

  held(id: string | undefined): Described | undefined {
    return this.railway.memory.berths.get(id ?? '')?.holds;
  }

  /** Why a berth may not hold what it says. */
  doubtOf(id: string): string | undefined {
    return this.railway.memory.berths.get(id)?.doubt;
  }

  /** A berth and its ripple berths. */
  queueAt(id: string): string[] {
    return [id, ...(this.def(id)?.queue ?? [])];
  }

  /** Where the first description that fits is, in one of the site's own berths. */
  find(wanted: (held: Described, id: string) => boolean): string | undefined {
    for (const id of this.railway.parts.berths.defs.keys()) {
      const held = this.held(id);
      if (held && wanted(held, id)) return id;
    }
    return undefined;
  }

  /** Records a change exactly as it is given. */
  write(change: Omit<BerthEvent, 'type'>): void {
    const event: BerthEvent = { type: 'berth', ...change };
    const before = [this.held(change.out), this.held(change.into)];
    this.record(event);
    for (const listener of this.listeners) listener(event, before[change.how === 'replace' ? 1 : 0]);
    for (const id of berthsOf(event)) this.strayAlarms.examine(id);
    for (const held of before) if (held && isPlaceholder(held.description)) this.examineUndescribed(held.train);
  }

  /** A description joins the back of any queue at `into`. Returns the berth in which it came to rest. */
  move(how: BerthAction, change: Change): string | undefined {
    const queue =
      change.into === undefined
        ? []
        : this.queueAt(this.railway.parts.berths.fronts.get(change.into)?.id ?? change.into);
    const kept = isPlaceholder(change.description) ? this.keptFromPlaceholder(how, queue) : undefined;
    if (kept !== undefined) return this.giveWay(change, kept);
    // A signaller may have put a train's description ahead of it.
    const awaiting = queue.find((id) => this.held(id)?.description === change.description && !this.held(id)?.stepped);
    const into = (how === 'step' ? awaiting : undefined) ?? queue.find((id) => !this.held(id)) ?? queue.at(-1);
    const lost = into === awaiting ? undefined : this.held(into);
    this.write({ ...change, how, into });
    if (lost && into !== undefined && lost.description !== change.description && !this.isGiven(into)) {
      const message = `${change.description} has overwritten ${lost.description} in berth ${into}`;
      const text = {
        object: this.def(into)?.signal ?? null,
        priority: 'medium',
        message,
        advice: `If ${lost.description} is still running, interpose it where it is.`,
      } as const;
      this.alarms.announce(`overwritten:${into}:${lost.description}`, text, ['signaller']);
    }
    if (change.out !== undefined) this.ripple(change.out);
    return into;
  }

  /** Gives an undescribed train a description that no other has. */
  placeholder(into: string, unit?: string): void {
    let [number, description] = [this.placeholders, ''];
    for (let left = 999; left > 0 && (!description || this.find((held) => held.description === description)); left--)
      description = `*${String((number++ % 999) + 1).padStart(3, '0')}`;
    const held = this.held(this.move('step', { into, description, by: DESCRIBER, unit }));
    if (held?.description !== description) return;
    this.placeholders = number;
    this.examineUndescribed(held.train, true);
  }

  /** Marks a berth as last known, or as known. Returns whether that was news. */
  doubt(berth: string, doubt: string | undefined, unit?: string): boolean {
    const news = this.doubtOf(berth) !== doubt || unit !== undefined;
    if (news) this.record({ type: 'berthSeen', berth, doubt, unit });
    this.strayAlarms.examine(berth);
    return news;
  }

  /** Marks a description as perhaps another train's. The first reason stands. */
  doubtTrain(berth: string, doubt: string): void {
    const held = this.held(berth);
    if (held && !held.doubt) this.record({ type: 'berthSeen', berth, doubt, ofTrain: true });
  }

  /** Ends the doubt about which train a description belongs to. */
  confirm(berth: string, by?: string): void {
    this.record({ type: 'berthSeen', berth, ofTrain: true, by });
  }

  /** The alarm stands for as long as the train has its placeholder. */
  examineUndescribed(train: number, raise = false): void {
    const id = this.find((held) => held.train === train && isPlaceholder(held.description));
    if (id !== undefined && !raise) return;
    const description = this.held(id)?.description;
    const text = {
      object: this.def(id)?.signal ?? null,
      priority: 'medium',
      message: `An undescribed train stepped into berth ${id}, and is shown as ${description}`,
      advice: 'Find out which train it is, and replace its description.',
    } as const;
    this.alarms.set(undescribedKey(train), id !== undefined, text, 0, ['signaller']);
  }

  /** A neighbour that is being heard has been given each description, and minds it from there. */
  private isGiven(id: string): boolean {
    const { handover, source = '' } = this.def(id) ?? {};
    return handover === 'give' && this.railway.memory.sources.get(source)?.status === 'up';
  }

  /** The berth of a real description that awaits an undescribed train, or that its placeholder would overwrite. */
  private keptFromPlaceholder(how: BerthAction, queue: readonly string[]): string | undefined {
    const real = queue.filter((id) => this.held(id) && !isPlaceholder(this.held(id)?.description ?? ''));
    const awaiting = real.find((id) => how === 'step' && !this.held(id)?.stepped && !this.held(id)?.unit);
    const full = queue.every((id) => this.held(id));
    return awaiting ?? real.find((id) => full && id === queue.at(-1) && !this.isGiven(id));
  }

  /** A placeholder is dropped in favour of the real description in `berth`. */
  private giveWay({ out, description: placeholder, by, unit }: Change, berth: string): string {
    const { description = '', stepped, doubt } = this.held(berth) ?? {};
    const moving = this.held(out)?.description === placeholder;
    if (!stepped && moving && !doubt) {
      // It is the same train, so it keeps its history, and a desk that follows it goes on doing so.
      this.write({ how: 'replace', into: out, description, by });
      this.write({ how: 'step', out, into: berth, description, by, unit });
    } else {
      if (out !== undefined) this.write({ how: 'cancel', out, description: placeholder, by });
      if (!stepped) this.write({ how: 'step', out: berth, into: berth, description, by, unit });
    }
    if (stepped) {
      this.doubtTrain(berth, 'an undescribed train has entered its berth');
      const text = {
        object: this.def(berth)?.signal ?? null,
        priority: 'medium',
        message: `An undescribed train has entered berth ${berth}, which holds ${description}`,
        advice: `Find out which trains are there. Then confirm or replace ${description}.`,
      } as const;
      this.alarms.announce(`joined:${berth}`, text, ['signaller']);
    }
    if (out !== undefined) this.ripple(out);
    return berth;
  }

  private ripple(vacated: string): void {
    const queue = this.queueAt(this.railway.parts.berths.fronts.get(vacated)?.id ?? vacated);
    for (const [at, out] of queue.entries()) {
      const [held, into] = [this.held(out), queue.slice(0, at).find((id) => !this.held(id))];
      if (held && into !== undefined)
        this.write({ how: 'ripple', out, into, description: held.description, by: DESCRIBER });
    }
  }
}
