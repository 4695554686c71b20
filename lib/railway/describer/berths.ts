import type { BerthDef } from '../../site/model';
import type { AlarmWatch } from '../alarm-watch';
import type { BerthAction, Event } from '../events';
import type { Railway } from '../railway';
import type { Described } from './memory';

export type BerthEvent = Extract<Event, { type: 'berth' }>;

export const DESCRIBER = '(describer)';
export const isPlaceholder = (description: string): boolean => /^\*\d{3}$/.test(description);
const undescribedKey = (train: number): string => `undescribed:${train}`;
/** The train of which an alarm says that it is undescribed. */
export const undescribedIn = (alarm: string): number => Number(/^undescribed:(\d+)@/.exec(alarm)?.[1]);

/** Changes what berths hold, keeping queues in order and losing no description without an alarm. */
export class Berths {
  private readonly listeners: ((event: BerthEvent) => void)[] = [];
  private placeholders = 0;

  constructor(
    private readonly railway: Railway,
    private readonly record: (event: Event) => void,
    private readonly alarms: Pick<AlarmWatch, 'set' | 'announce'>,
  ) {}

  onChange(listener: (event: BerthEvent) => void): void {
    this.listeners.push(listener);
  }

  def(id: string | undefined): BerthDef | undefined {
    return this.railway.berths.defs.get(id ?? '');
  }

  held(id: string | undefined): Described | undefined {
    return this.railway.memory.berths.get(id ?? '')?.holds;
  }

  /** A berth and its ripple berths. */
  queueAt(id: string): string[] {
    return [id, ...(this.def(id)?.queue ?? [])];
  }

  /** Where the first description that fits is, in one of the site's own berths. */
  find(wanted: (held: Described, id: string) => boolean): string | undefined {
    for (const id of this.railway.berths.defs.keys()) {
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
    for (const listener of this.listeners) listener(event);
    for (const held of before) if (held && isPlaceholder(held.description)) this.examineUndescribed(held.train);
  }

  /** A description joins the back of any queue at `into`. Returns the berth in which it came to rest. */
  move(how: BerthAction, change: Omit<BerthEvent, 'type' | 'how'>): string | undefined {
    const queue =
      change.into === undefined ? [] : this.queueAt(this.railway.berths.fronts.get(change.into)?.id ?? change.into);
    // A signaller may have put a train's description ahead of it.
    const awaiting = queue.find((id) => this.held(id)?.description === change.description && !this.held(id)?.stepped);
    const into = (how === 'step' ? awaiting : undefined) ?? queue.find((id) => !this.held(id)) ?? queue.at(-1);
    const lost = into === awaiting ? undefined : this.held(into);
    this.write({ ...change, how, into });
    // A neighbour that is being heard has been given each description, and minds it from there.
    const { handover, source = '' } = this.def(into) ?? {};
    const given = handover === 'give' && this.railway.memory.sources.get(source)?.status === 'up';
    if (lost && into !== undefined && lost.description !== change.description && !given) {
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
    const next = (): string => `*${String((this.placeholders++ % 999) + 1).padStart(3, '0')}`;
    let description = next();
    for (let left = 999; left > 0 && this.find((held) => held.description === description); left--)
      description = next();
    const held = this.held(this.move('step', { into, description, by: DESCRIBER, unit }));
    if (held) this.examineUndescribed(held.train, true);
  }

  /** Marks a berth as last known, or as known. Returns whether that was news. */
  doubt(berth: string, doubt: string | undefined, unit?: string): boolean {
    const news = this.railway.memory.berths.get(berth)?.doubt !== doubt || unit !== undefined;
    if (news) this.record({ type: 'berthSeen', berth, doubt, unit });
    return news;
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

  private ripple(vacated: string): void {
    const queue = this.queueAt(this.railway.berths.fronts.get(vacated)?.id ?? vacated);
    for (const [at, out] of queue.entries()) {
      const [held, into] = [this.held(out), queue.slice(0, at).find((id) => !this.held(id))];
      if (held && into !== undefined)
        this.write({ how: 'ripple', out, into, description: held.description, by: DESCRIBER });
    }
  }
}
