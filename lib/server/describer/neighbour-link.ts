import { Framing } from '../../field/describer/framing';
import { Neighbour } from '../../field/describer/neighbour';
import type { Transport } from '../../field/transports/transport';
import { isPlaceholder } from '../../railway/describer/berths';
import type { Berths } from '../../railway/describer/berths';
import type { NeighbourDef } from '../../site/model';
import type { Clock } from '../../time/clock';
import type { Recorder } from '../recorder';

/** A link that starts again at once, after a lost message, is not worth an alarm. */
const ALARM_MS = 2000;
const GONE_ON = 'it may have gone on as';

/** Joins one neighbouring describer to our berths. */
export class NeighbourLink {
  readonly id: string;
  readonly counts: Neighbour['counts'];
  private readonly neighbour: Neighbour;
  /** The author of its changes, in the log. */
  private readonly by: string;
  /** When the link may last have stopped carrying messages. */
  private lostAt = 0;

  constructor(
    private readonly def: NeighbourDef,
    private readonly recorder: Recorder,
    private readonly berths: Berths,
    transport: Transport,
    private readonly clock: Clock,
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
              held.description === description &&
              held.history.some((each) => each.berth === berth) &&
              ![...berths.queueAt(berth), ...def.receive].includes(id),
          ) !== undefined,
        cancel: (berth, description) => {
          const out = berths.queueAt(berth).findLast((id) => berths.held(id)?.description === description);
          if (out !== undefined) berths.move('cancel', { out, description, by });
          return out !== undefined;
        },
        move: ({ out, into, description }) => {
          if (into !== undefined && def.receive.includes(into))
            berths.write({ how: 'step', out, into, description, by });
          else berths.move('step', { out, into, description, by });
        },
        report: (berth, description, first) => this.report(berth, description, first),
        status: (status, reason) => this.status(status, reason),
      },
      clock,
    );
    [this.id, this.by, this.counts] = [def.id, by, this.neighbour.counts];
    berths.onChange((event) => {
      const { out, into, description, how } = event;
      // No message steps a train back, so that is told as a cancellation and an interpose.
      const parts = how === 'return' ? [{ out }, { into }] : [{ out, into }];
      for (const part of event.by === by ? [] : parts)
        this.neighbour.changed({ ...part, description, step: how === 'step' || how === 'ripple' });
    });
  }

  start(): void {
    this.lostAt = this.clock.wallMs();
    for (const berth of [...this.def.receive, ...this.def.take])
      this.berths.doubt(berth, `${this.id} has not reported it since it was last lost`);
    this.neighbour.start();
  }

  stop(): Promise<void> {
    return this.neighbour.stop();
  }

  /** The neighbour knows only of the last train that it gave, which may be at the back of a queue here. */
  private report(berth: string, description: string | null, first: boolean): void {
    const { berths, by } = this;
    const queue = berths.queueAt(berth);
    const held = (id: string): string | undefined => berths.held(id)?.description;
    const last = queue.findLast(held);
    const missed = first && this.def.take.includes(berth);
    const fresh = description !== null && !queue.some((id) => held(id) === description);
    if (description === null) {
      for (const out of queue.filter(held).reverse()) {
        if (missed && berths.held(out)?.stepped)
          this.warn(berth, held(out), `${held(out)} has gone from berth ${out}, which ${this.def.name} shows as empty`);
        berths.write({ how: 'cancel', out, description: held(out) ?? '', by });
      }
    } else if (fresh && missed && berths.held(last)?.stepped)
      berths.move('interpose', { into: berth, description, by });
    else if (fresh) berths.write({ how: 'interpose', into: last ?? berth, description, by });
    const passed = (fresh && missed && this.undescribedFrom(berth)) || undefined;
    if (passed)
      this.warn(
        berth,
        description ?? '',
        `${description} was handed over while the link was down, and may be the train that is shown as ${passed}`,
      );
    // The neighbour's saying it again does not settle that.
    const unsettled = !fresh && this.recorder.railway.memory.berths.get(berth)?.doubt?.startsWith(GONE_ON);
    if (!unsettled) berths.doubt(berth, passed && `${GONE_ON} ${passed}`);
  }

  /** The placeholders of the trains that left a berth with no description while the link was down. */
  private undescribedFrom(berth: string): string {
    const { site, berths } = this.recorder.railway;
    const left = berths.trains().filter(({ description, history: [first] }) => {
      const entered = site.describer.steps.some(({ from, to }) => from === berth && to === first?.berth);
      return isPlaceholder(description ?? '') && entered && (first?.at ?? 0) >= this.lostAt;
    });
    return left
      .map(({ description }) => description)
      .sort()
      .join(' or ');
  }

  private warn(berth: string, description: string | undefined, message: string): void {
    const [object, advice] = [
      this.berths.def(berth)?.signal ?? null,
      'Agree with the other signaller which train is where.',
    ];
    this.recorder.alarms.announce(`handover:${berth}:${description}`, { object, priority: 'medium', message, advice }, [
      'signaller',
    ]);
  }

  private status(status: 'up' | 'failed', reason?: string): void {
    const { recorder, def } = this;
    if (recorder.railway.memory.sources.get(def.id)?.status === status) return;
    const failed = status === 'failed';
    if (recorder.railway.memory.sources.get(def.id)?.status === 'up') this.lostAt = this.clock.wallMs() - def.silenceMs;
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
