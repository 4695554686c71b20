import { must } from '../collections';
import type { BitLevels } from '../field/link';
import { functionsOf, kindOf } from '../railway/kinds';
import { functionsIn } from '../railway/kinds/holds/hold';
import type { Hold } from '../railway/kinds/holds/hold';
import { keyOf } from '../railway/memory';
import { stateOf, titleOf } from '../railway/picture';
import type { Wiring } from '../railway/wiring';
import type { BitDef, KindName, ObjectDef } from '../site/model';
import type { Field } from './field';
import type { Recorder } from './recorder';

interface Held {
  def: ObjectDef;
  name: string;
}

const holdOf = ({ def, name }: Held): Hold<KindName> => must(kindOf(def).holds[name], name);

/** The wire levels of a steady control in one position, with one of its bits to say where they go. */
export function levelsOf(wiring: Wiring, held: Held, position: string | undefined): { bit: BitDef; levels: BitLevels } {
  const high = (position !== undefined && holdOf(held).positions[position]) || [];
  const bits = functionsIn(holdOf(held)).flatMap((name) =>
    wiring.controlBits(held.def.id, name).map((bit) => ({ bit, on: high.includes(name) })),
  );
  return { bit: must(bits[0], 'bit').bit, levels: new Map(bits.map(({ bit, on }) => [bit.bit, on !== bit.invert])) };
}

/**
 * Sees that every steady control starts where the interlocking already has it: from the journal, unless the
 * indications overrule it, or else from the indications. Until then its bits stay off the wire.
 */
export class Holds {
  private readonly unsettled = new Map<string, Held & { restored?: string; neutral?: boolean }>();
  private stopped = false;

  constructor(
    private readonly recorder: Recorder,
    private readonly field: Field,
  ) {
    const { site, memory } = recorder.railway;
    for (const def of site.objects) {
      for (const [name, hold] of Object.entries(kindOf(def).holds)) {
        const steady = (each: string): boolean =>
          def.controls.includes(each) && functionsOf(def, 'control')[each]?.drive === 'steady';
        if (!functionsIn(hold).every(steady)) continue;
        const known = memory.holds.get(keyOf(def.id, name));
        this.unsettled.set(keyOf(def.id, name), { def, name, restored: known?.wanted ? undefined : known?.position });
      }
    }
    recorder.onExamined(() => this.stopped || this.adopt());
  }

  /** Links that are closing hear nothing more, so a doubt is left for the next start to settle. */
  stop(): void {
    this.stopped = true;
  }

  /** Has a position taken from the indications, as soon as they can be believed. */
  doubt(def: ObjectDef, name: string): void {
    this.unsettled.set(keyOf(def.id, name), { def, name });
  }

  settled(def: ObjectDef, name: string): void {
    this.unsettled.delete(keyOf(def.id, name));
  }

  private put(held: Held, position: string | undefined): void {
    const { bit, levels } = levelsOf(this.recorder.railway.wiring, held, position);
    this.field.controls(bit).hold(levels);
  }

  /** An alarm that is over as soon as it is raised, and so stays until it is acknowledged. */
  private reportOverruled({ def, name }: Held, restored: string, position: string | undefined): void {
    const message = `${titleOf(def)}: ${name} was found ${position}, but the journal had it ${restored}`;
    const advice = 'It has been left as it was found. The journal may be out of date: check all protection.';
    this.recorder.alarms.announce(keyOf(def.id, `${name}-found`), {
      object: def.id,
      priority: 'high',
      message,
      advice,
    });
  }

  private adopt(): void {
    const { railway } = this.recorder;
    const awaited = (id: string): boolean =>
      railway.wiring.stationsOf(id).some(({ link, station }) => !railway.memory.stations.has(keyOf(link, station))) ||
      railway.awaitsOnlyRecall(id);

    for (const [key, held] of this.unsettled) {
      const { def, name } = held;
      if (railway.silence(def.id) || railway.view(def.id)?.pending.length) continue;
      if ([def, ...railway.network.routesOver(def.id)].some(({ id }) => awaited(id))) continue;
      const context = {
        def,
        bit: railway.bitsOf(def.id),
        state: stateOf(railway, def.kind, def.id),
        picture: railway,
        previous: railway.memory.holds.get(key)?.position,
        wanted: railway.memory.holds.get(key)?.wanted,
      };
      if (held.restored !== undefined && !holdOf(held).overrules(context)) {
        this.unsettled.delete(key);
        this.put(held, held.restored);
        continue;
      }
      const position = holdOf(held).adopt(context);
      if (held.restored !== undefined) this.reportOverruled(held, held.restored, position);
      if (position !== undefined) {
        this.unsettled.delete(key);
        this.recorder.record({ type: 'hold', object: def.id, hold: name, position, adopted: true });
        this.put(held, position);
      } else if (holdOf(held).lowIsNeutral && !held.neutral) {
        held.neutral = true;
        this.put(held, undefined);
      }
    }
  }
}
