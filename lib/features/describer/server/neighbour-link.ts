import { Framing } from '../../../field/protocols/describer/framing';
import { Neighbour } from '../../../field/protocols/describer/neighbour';
import type { Transport } from '../../../field/transports/transport';
import type { NeighbourDef } from '../../../model/describer';
import type { Recorder } from '../../../server/core/recorder';
import type { Clock } from '../../../util/time/clock';
import { isPlaceholder } from '../berths';
import type { BerthEvent, Berths } from '../berths';
import type { Described } from '../memory';

/** A link that starts again at once, after a lost message, is not worth an alarm. */
const ALARM_MS = 2000;

/** No message carries doubt, so a description in doubt crosses a link with this for its first character. */
const UNSURE = '?';

/** Joins one neighbouring describer to our berths. */
export class NeighbourLink {
  readonly id: string;
  readonly counts: Neighbour['counts'];
  private readonly neighbour: Neighbour;
  /** The author of its changes, in the log. */
  private readonly by: string;
  /** When the link may last have stopped carrying messages. */
  private lostAt = 0;
  /** What the neighbour should last have heard of each berth that it is shown. */
  private readonly said = new Map<string, string | null>();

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
        read: (berth) => this.told(berth),
        holdsBeyond: (berth, description) =>
          berths.find(
            (held, id) =>
              held.description === description &&
              held.history.some((each) => each.berth === berth) &&
              ![...berths.queueAt(berth), ...def.receive].includes(id),
          ) !== undefined,
        cancel: (berth, description) => {
          const out = berths.queueAt(berth).findLast((id) => this.told(id) === description);
          if (out !== undefined) berths.move('cancel', { out, description: berths.held(out)?.description ?? '', by });
          return out !== undefined;
        },
        move: ({ out, into, description }) =>
          recorder.together(() => {
            if (into !== undefined && def.receive.includes(into)) this.write({ how: 'step', out, into, description });
            else this.move('step', { out, into, description });
          }),
        report: (berth, description, first) => recorder.together(() => this.report(berth, description, first)),
        status: (status, reason) => this.status(status, reason),
      },
      clock,
    );
    [this.id, this.by, this.counts] = [def.id, by, this.neighbour.counts];
    berths.onChange((event, moved) => this.changed(event, moved));
    recorder.onEntry(({ event }) => {
      if (event.type === 'berthSeen') this.retell(event.berth);
      if (event.type === 'source') for (const berth of event.berths ?? []) this.retell(berth);
    });
  }

  start(): void {
    this.lostAt = this.clock.wallMs();
    for (const berth of [...this.def.receive, ...this.def.take])
      this.berths.doubt(berth, `${this.id} has not reported it since it was last lost`);
    for (const berth of [...this.def.transmit, ...this.def.give]) this.said.set(berth, this.told(berth));
    this.neighbour.start();
  }

  stop(): Promise<void> {
    return this.neighbour.stop();
  }

  /** What a berth holds, as the neighbour is told it. */
  private told(berth: string): string | null {
    const { berths, def } = this;
    const held = berths.held(berth);
    if (!held || def.take.includes(berth) || def.receive.includes(berth)) return held?.description ?? null;
    // That this neighbour's own link was lost is no news to it.
    const doubt = held.doubt ?? (def.give.includes(berth) ? undefined : berths.doubtOf(berth));
    return doubt && !isPlaceholder(held.description) ? UNSURE + held.description.slice(1) : held.description;
  }

  private changed({ out, into, description, how, by }: BerthEvent, moved: Described | undefined): void {
    // It leaves a berth under the name by which the neighbour knows it there.
    const known = out !== undefined && (this.def.take.includes(out) ? moved?.description : this.said.get(out));
    const said = known || (into !== undefined && this.told(into)) || description;
    if (out !== undefined && this.said.has(out)) this.said.set(out, null);
    if (into !== undefined && this.said.has(into)) this.said.set(into, by === this.by ? description : said);
    // No message steps a train back, so that is told as a cancellation and an interpose.
    const parts = how === 'return' ? [{ out }, { into }] : [{ out, into }];
    for (const part of by === this.by ? [] : parts)
      this.neighbour.changed({ ...part, description: said, step: how === 'step' || how === 'ripple' });
    if (into !== undefined) this.retell(into);
  }

  /** Tells the neighbour that a description has come into doubt, or out of it. */
  private retell(berth: string): void {
    const [said, description] = [this.said.get(berth), this.told(berth)];
    if (!said || !description || said === description || said.slice(1) !== description.slice(1)) return;
    this.said.set(berth, description);
    this.neighbour.changed({ into: berth, description, step: false });
  }

  private write(change: Omit<BerthEvent, 'type' | 'by'>): void {
    this.berths.write({ ...change, by: this.by });
    this.received(change.into, change.description);
  }

  private move(how: 'step' | 'interpose', change: Pick<BerthEvent, 'out' | 'into' | 'description'>): void {
    this.received(this.berths.move(how, { ...change, by: this.by }), change.description);
  }

  /** Follows a description from the neighbour, which came to rest in `berth` or gave way to the one there. */
  private received(berth: string | undefined, description: string): void {
    const held = this.berths.held(berth)?.description;
    if (berth === undefined || held === undefined) return;
    const into = this.recorder.railway.parts.berths.fronts.get(berth)?.id ?? berth;
    if (held !== description) this.neighbour.changed({ into, description: held, step: false });
    else if (held.startsWith(UNSURE)) this.berths.doubtTrain(berth, `${this.def.name} is not sure which train it is`);
  }

  /** The neighbour knows only of the last train that it gave, which may be at the back of a queue here. */
  private report(berth: string, description: string | null, first: boolean): void {
    const { berths, by } = this;
    const queue = berths.queueAt(berth);
    const held = (id: string): string | undefined => berths.held(id)?.description;
    const last = queue.findLast(held);
    const missed = first && this.def.take.includes(berth);
    const fresh = description !== null && !queue.some((id) => this.told(id) === description);
    if (description === null) {
      for (const out of queue.filter(held).reverse()) {
        if (missed && berths.held(out)?.stepped)
          this.warn(berth, held(out), `${held(out)} has gone from berth ${out}, which ${this.def.name} shows as empty`);
        berths.write({ how: 'cancel', out, description: held(out) ?? '', by });
      }
    } else if (fresh) {
      const behind = missed && berths.held(last)?.stepped;
      // A placeholder says only that there is a train. The real description that we hold for it says more.
      const gives =
        this.def.take.includes(berth) && isPlaceholder(description) && !isPlaceholder(held(last ?? '') ?? description);
      if (behind) this.move('interpose', { into: berth, description });
      else if (gives) this.received(last, description);
      else this.write({ how: 'interpose', into: last ?? berth, description });
    }
    const passed = (fresh && missed && this.undescribedFrom(berth)) || undefined;
    if (passed)
      this.warn(
        berth,
        description ?? '',
        `${description} was handed over while the link was down, and may be the train that is shown as ${passed}`,
      );
    berths.doubt(berth, undefined);
    if (passed) berths.doubtTrain(queue.findLast(held) ?? berth, `it may have gone on as ${passed}`);
  }

  /** The placeholders of the trains that left a berth with no description while the link was down. */
  private undescribedFrom(berth: string): string {
    const { site, parts } = this.recorder.railway;
    const left = parts.berths.trains().filter(({ description, history: [first] }) => {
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
