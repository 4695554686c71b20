import type { Frame } from '../railway/api/frame';
import { commandNamed } from '../railway/commands';
import { eventSpec } from '../railway/journal/describe-event';
import type { Entry } from '../railway/journal/events';
import { commandKey } from '../railway/journal/memory';
import { Railway } from '../railway/railway';
import type { ObjectView } from '../railway/views';
import { InputError } from '../util/errors';
import type { FrameQuery, Mark, Period } from '../wire/history';
import { entriesBetween } from './format';
import { memoryAt } from './memory-at';
import type { JournalReader } from './reader';
import { wordingFor } from './wording';

/** Several people may be replaying at once, each from where they last were. */
const CURSORS = 4;
const MAX_ADVANCE = 5000;
const MAX_MARKS = 400;

interface Cursor {
  seq: number;
  railway: Railway;
  whole: boolean;
}

/** The railway at any moment of a journal, worked out by the code that runs live. */
export class Replay {
  private cursors: Cursor[] = [];

  constructor(private readonly reader: JournalReader) {}

  frame(query: FrameQuery): Frame {
    const entry = this.find(query);
    const at = query.seq === undefined && !query.step ? Math.max(entry.at, query.at ?? 0) : entry.at;
    const { railway, whole } = this.cursorAt(entry.seq);
    const down = whole ? this.downAt(entry, at) : 'the journal could not be written';
    const objects = railway.objects().map((view) =>
      down || view.integrity === 'lost'
        ? ({
            ...view,
            integrity: 'lost',
            state: null,
            lostBecause: down ?? (view.integrity === 'lost' && view.lostBecause),
            lastKnown: null,
          } as ObjectView)
        : view,
    );
    const { text, beat } = wordingFor(this.reader)(entry);
    const event = beat || eventSpec(entry.event).hidden ? '' : text;
    return {
      seq: entry.seq,
      at,
      exact: at === entry.at,
      revision: railway.site.revision,
      event,
      down,
      objects,
      alarms: railway.alarms(),
      links: down ? [] : railway.links(),
      centre: railway.centre,
      ...railway.lists(down),
    };
  }

  marks(period: Period): Mark[] {
    const word = wordingFor(this.reader);
    return this.reader
      .ofTypes(['alarm', 'command', 'started', 'stopped', 'stalled'], period, MAX_MARKS)
      .map((entry) => {
        const { type } = entry.event;
        return {
          seq: entry.seq,
          at: entry.at,
          kind: type === 'alarm' || type === 'command' ? type : 'server',
          text: word(entry).text,
        };
      });
  }

  private find({ at = 0, seq, step }: FrameQuery): Entry {
    const { reader } = this;
    const here = reader.latest(seq ?? reader.seqAt(at) ?? 0);
    if (!here) throw new InputError('The journal does not go back that far');
    const word = wordingFor(reader);
    const beside = ({ seq: from }: Entry): Entry | undefined =>
      step === 'on' ? reader.next(from) : reader.latest(from - 1);
    for (let entry = step && beside(here); entry; entry = beside(entry))
      if (!eventSpec(entry.event).hidden && !word(entry).beat) return entry;
    return here;
  }

  /** A server that was killed left no word of when, so it counts as down from its last entry. */
  private downAt({ seq, at: entryAt, event }: Entry, at: number): string | undefined {
    if (event.type === 'stopped') return 'the server was not running';
    const next = at > entryAt ? this.reader.next(seq) : undefined;
    if (next?.event.type === 'started') return 'the server was not running';
    if (next?.event.type === 'stalled' && at > next.at - next.event.forMs) return 'the server was frozen';
    if (next?.event.type === 'clockStep' && at > next.at - next.event.byMs - 1000)
      return 'the clock jumped, or the computer was asleep';
    return next && next.seq > seq + 1 ? 'the journal could not be written' : undefined;
  }

  private cursorAt(seq: number): Cursor {
    const site = this.reader.siteAt(seq);
    const near = this.cursors.filter(
      (each) => each.whole && each.railway.site === site && each.seq <= seq && seq - each.seq <= MAX_ADVANCE,
    );
    let [cursor] = near.sort((a, b) => b.seq - a.seq);
    for (const entry of cursor ? entriesBetween(this.reader.db, cursor.seq, seq) : []) {
      if (entry.seq !== (cursor?.seq ?? NaN) + 1 || !cursor) break;
      cursor.railway.apply(entry);
      cursor.seq++;
    }
    if (cursor?.seq !== seq) {
      const { memory, whole } = memoryAt(this.reader.db, seq);
      cursor = { seq, whole, railway: new Railway(site, memory) };
    }
    this.showPending(cursor);
    this.cursors = [...this.cursors.filter((each) => each !== cursor), cursor].slice(-CURSORS);
    return cursor;
  }

  private showPending({ railway, seq }: Cursor): void {
    // A command that has only just come has yet to be checked, and may be refused.
    const event = this.reader.latest(seq)?.event;
    const unchecked = event?.type === 'command' && railway.memory.commands.get(commandKey(event));
    const open = [...railway.memory.commands.values()].filter((each) =>
      each.outcome ? each.outcome.status === 'sent' : each !== unchecked,
    );
    for (const { id, pending } of railway.objects()) {
      const names = open.filter(({ name, target }) => target === id && commandNamed(name)).map(({ name }) => name);
      if (names.length + pending.length > 0) railway.setPending(id, names);
    }
    railway.refresh();
  }
}
