import { objectNamed, sameWord } from '../../../lib/client/command-line';
import type { Desk } from '../../../lib/client/desk';
import type { DeskPart, Keyword, Typed } from '../../../lib/client/feature';
import type { KindName, ObjectDef } from '../../../lib/model/objects';
import { nameOf } from '../../../lib/railway/picture';
import type { Outcome } from '../../../lib/wire/messages';

declare module '../../../lib/client/feature' {
  interface DeskParts {
    worksite: WorksiteDesk;
  }
}

/** Marking out a worksite, and the words that protection adds to the command line. */
export class WorksiteDesk implements DeskPart {
  /** Its sections. While there is one, a click adds or removes a section. */
  marking: readonly string[] | undefined;
  /** The outcome with its release code, until that has been handed over. */
  applied: Outcome | undefined;

  readonly keywords: Record<string, Keyword> = {
    worksite: {
      hint: 'protect the tracks that follow',
      read: (rest) => {
        const defs = rest.map((word) => objectNamed(this.desk.store, word));
        const unknown = rest.find((_, at) => defs[at]?.kind !== 'track');
        return unknown
          ? { error: `There is no track ${unknown}` }
          : { act: () => this.mark(defs.flatMap((def) => def?.id ?? [])) };
      },
      suggest: (_, partial) =>
        partial ? this.desk.store.network.all('track').map((def) => ({ word: def.id, hint: nameOf(def) })) : [],
    },
  };

  constructor(private readonly desk: Desk) {}

  get picks(): KindName | undefined {
    return this.marking && 'track';
  }

  mark(tracks: readonly string[] | undefined): void {
    this.marking = tracks;
    this.desk.select(undefined);
  }

  show(applied: Outcome | undefined): void {
    this.applied = applied;
    this.desk.notify();
  }

  click(def: ObjectDef | undefined): true | undefined {
    const { marking } = this;
    if (marking && def?.kind === 'track')
      this.mark(marking.includes(def.id) ? marking.filter((id) => id !== def.id) : [...marking, def.id]);
    return marking && true;
  }

  escape(): void {
    this.marking = undefined;
  }

  prompt(): string | undefined {
    return this.marking && 'Worksite: click each of its sections';
  }

  /** For a block whose object has left the site. */
  readOther([first = '', second = '']: string[]): Typed | undefined {
    return sameWord(second, 'unblock') ? { act: () => this.desk.send('block.remove', first) } : undefined;
  }
}
