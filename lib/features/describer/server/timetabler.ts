import type { Core } from '../../../server/feature';
import { automaton } from '../../../wire/roles';
import type { Appearance } from '../../../wire/simulation';
import type { Describer } from './describer';

const user = automaton('timetable');

/** Describes each of the demo's trains as it appears, as a timetable system would, unless a neighbour hands it over. */
export class Timetabler {
  private day: number | undefined;
  private described = 0;

  constructor(
    private readonly core: Core,
    private readonly describer: Describer,
  ) {}

  take({ day, trains }: { day: number; trains: readonly Appearance[] }): void {
    const { railway, dispatcher } = this.core;
    const give = (name: string, target: string, description?: string): void =>
      void dispatcher.ask({ name, target, description, user, from: 'demo' });
    const ours = (id: string): boolean =>
      railway.parts.berths.defs.has(id) && railway.parts.berths.defs.get(id)?.source === undefined;
    if (day !== this.day) {
      [this.day, this.described] = [day, 0];
      for (const { id } of railway.parts.berths.trains().reverse()) if (ours(id)) give('berth.cancel', id);
    }
    for (const { train, description, berth } of trains.filter((each) => each.train > this.described)) {
      const full = [berth, ...(railway.parts.berths.defs.get(berth)?.queue ?? [])].every(
        (id) => railway.parts.berths.view(id)?.description,
      );
      // The train ahead is about to step out, and must not be overwritten.
      if (full && this.describer.stepper.isPassing(berth)) return;
      this.described = train;
      if (ours(berth)) give(full ? 'berth.replace' : 'berth.interpose', berth, description);
    }
  }
}
