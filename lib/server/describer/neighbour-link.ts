import { Framing } from '../../field/describer/framing';
import { Neighbour } from '../../field/describer/neighbour';
import type { Transport } from '../../field/transports/transport';
import type { Berths } from '../../railway/describer/berths';
import type { NeighbourDef } from '../../site/model';
import type { Clock } from '../../time/clock';
import type { Recorder } from '../recorder';

/** A link that starts again at once, after a lost message, is not worth an alarm. */
const ALARM_MS = 2000;

/** Joins one neighbouring describer to our berths. */
export class NeighbourLink {
  readonly id: string;
  readonly counts: Neighbour['counts'];
  private readonly neighbour: Neighbour;
  /** The author of its changes, in the log. */
  private readonly by: string;

  constructor(
    private readonly def: NeighbourDef,
    private readonly recorder: Recorder,
    private readonly berths: Berths,
    transport: Transport,
    clock: Clock,
  ) {
    const by = `(${def.id})`;
    const carrier = new Framing({ transport, clock, silenceMs: def.silenceMs, unanswered: def.transmitOnly });
    this.neighbour = new Neighbour(
      def,
      carrier,
      {
        read: (berth) => berths.held(berth)?.description ?? null,
        holdsBeyond: (berth, description) =>
          berths.find(
            (held, id) =>
              held.description === description && !berths.queueAt(berth).includes(id) && !def.receive.includes(id),
          ) !== undefined,
        move: ({ out, into, description }) => {
          if (into !== undefined && def.receive.includes(into))
            berths.write({ how: 'step', out, into, description, by });
          else berths.move('step', { out, into, description, by });
        },
        report: (berth, description) => this.report(berth, description),
        status: (status, reason) => this.status(status, reason),
      },
      clock,
    );
    [this.id, this.by, this.counts] = [def.id, by, this.neighbour.counts];
    berths.onChange((event) => {
      if (event.by !== by) this.neighbour.changed({ ...event, step: ['step', 'ripple', 'return'].includes(event.how) });
    });
  }

  start(): void {
    for (const berth of [...this.def.receive, ...this.def.take])
      this.berths.doubt(berth, `${this.id} has not reported it since it was last lost`);
    this.neighbour.start();
  }

  stop(): Promise<void> {
    return this.neighbour.stop();
  }

  /** The neighbour knows only of the last train that it gave, which may be at the back of a queue here. */
  private report(berth: string, description: string | null): void {
    const { berths, by } = this;
    const queue = berths.queueAt(berth);
    const held = (id: string): string | undefined => berths.held(id)?.description;
    const last = queue.findLast(held);
    if (description === null) {
      for (const out of queue.filter(held).reverse())
        berths.write({ how: 'cancel', out, description: held(out) ?? '', by });
    } else if (!queue.some((id) => held(id) === description)) {
      berths.write({ how: 'interpose', into: last ?? berth, description, by });
    }
    berths.doubt(berth, undefined);
  }

  private status(status: 'up' | 'failed', reason?: string): void {
    const { recorder, def } = this;
    if (recorder.railway.memory.sources.get(def.id)?.status === status) return;
    const failed = status === 'failed';
    recorder.record({
      type: 'source',
      source: def.id,
      status,
      reason,
      ...(failed && { forgets: true, berths: [...def.receive, ...def.take] }),
    });
    const advice = def.transmitOnly
      ? 'It is not being told of trains. Call the maintainer.'
      : 'Its descriptions are only the last known. Describe trains by telephone, and call the maintainer.';
    const text = {
      object: null,
      priority: 'medium',
      message: `Describer link to ${def.name} has failed: ${reason}`,
      advice,
    } as const;
    recorder.alarms.set(`source:${def.id}`, failed, text, ALARM_MS);
  }
}
