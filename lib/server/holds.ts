import { must, unique } from '../collections';
import type { BitLevels } from '../field/link';
import { kindOf } from '../railway/kinds';
import type { Hold } from '../railway/kinds/kind';
import { keyOf } from '../railway/memory';
import { stateOf } from '../railway/picture';
import type { Wiring } from '../railway/wiring';
import type { BitDef, KindName, ObjectDef } from '../site/model';
import type { Field } from './field';
import type { Recorder } from './recorder';

interface Held {
  def: ObjectDef;
  name: string;
}

const holdOf = ({ def, name }: Held): Hold<KindName> => must(kindOf(def).holds[name], name);
const functionsIn = (held: Held): string[] => unique(Object.values(holdOf(held).positions).flat());

/** The wire levels of a steady control in one position, with one of its bits to say where they go. */
export function levelsOf(wiring: Wiring, held: Held, position: string | undefined): { bit: BitDef; levels: BitLevels } {
  const high = (position !== undefined && holdOf(held).positions[position]) || [];
  const bits = functionsIn(held).map((name) => ({
    bit: must(wiring.bit(held.def.id, 'control', name), name),
    on: high.includes(name),
  }));
  return { bit: must(bits[0], 'bit').bit, levels: new Map(bits.map(({ bit, on }) => [bit.bit, on !== bit.invert])) };
}

/**
 * Sees that every steady control starts where the interlocking already has it: from the journal, or else from the
 * indications. Until then its bits stay off the wire.
 */
export class Holds {
  private readonly unsettled = new Map<string, Held & { neutral?: boolean }>();

  constructor(
    private readonly recorder: Recorder,
    private readonly field: Field,
  ) {
    const { site, memory } = recorder.railway;
    for (const def of site.objects) {
      for (const name of Object.keys(kindOf(def).holds)) {
        if (!functionsIn({ def, name }).every((each) => def.controls.includes(each))) continue;
        const known = memory.holds.get(keyOf(def.id, name));
        const trusted = known?.position !== undefined && known.wanted === undefined;
        if (trusted) this.put({ def, name }, known.position);
        else this.doubt(def, name);
      }
    }
    recorder.onExamined(() => this.adopt());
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
    this.field.outputs(bit).hold(levels);
  }

  private adopt(): void {
    const { railway } = this.recorder;
    const awaited = (id: string): boolean =>
      railway.wiring.stationsOf(id).some(({ link, station }) => !railway.memory.stations.has(keyOf(link, station))) ||
      (!railway.silence(id) && !railway.failedGuard(id) && railway.view(id)?.integrity === 'lost');

    for (const [key, held] of this.unsettled) {
      const { def, name } = held;
      if (railway.silence(def.id) || railway.view(def.id)?.pending.length) continue;
      if ([def, ...railway.network.routesOver(def.id)].some(({ id }) => awaited(id))) continue;
      const known = railway.memory.holds.get(key);
      const position = holdOf(held).adopt({
        def,
        bit: railway.bitsOf(def.id),
        state: stateOf(railway, def.kind, def.id),
        picture: railway,
        candidates: [known?.wanted, known?.position].filter((each) => each !== undefined),
      });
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
