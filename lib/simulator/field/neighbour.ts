import { Framing } from '../../field/protocols/describer/framing';
import { Neighbour } from '../../field/protocols/describer/neighbour';
import type { BerthChange } from '../../field/protocols/describer/neighbour';
import type { Transport } from '../../field/transports/transport';
import type { NeighbourDef } from '../../model/describer';
import type { Clock } from '../../util/time/clock';
import type { Simulation } from '../simulation';

/** A train shows in the approach berths for this long before it is due. */
const APPROACH_S = 60;
/** A train is stepped out of a handover berth this long after it has left the layout, in real time. */
const TAKE_MS = 1500;

/**
 * The describer at the other end of a link. It shows the trains that are due in the berths that the site receives, in the
 * order listed, hands each over as it appears, and takes each that leaves.
 */
export class SimulatedNeighbour {
  readonly berths = new Map<string, string>();
  private readonly neighbour: Neighbour;
  private readonly leftMs = new Map<string, number>();
  private handed = 0;
  private day: number;

  constructor(
    private readonly def: NeighbourDef,
    private readonly simulation: Simulation,
    transport: Transport,
    private readonly clock: Clock,
  ) {
    const mirrored = {
      ...def,
      transmit: def.receive,
      receive: def.transmit,
      give: def.take,
      take: def.give,
      transmitOnly: false,
    };
    const silent = (): boolean =>
      ['cut', 'silent'].some((fault) => simulation.trackside.faults.has(`${fault} ${def.id}`));
    const faulty: Transport = {
      open: (listener) => transport.open({ ...listener, data: (bytes) => silent() || listener.data(bytes) }),
      write: (bytes) =>
        simulation.trackside.has('cut', def.id) ? transport.reset() : silent() || transport.write(bytes),
      reset: () => transport.reset(),
      close: () => transport.close(),
    };
    const host = {
      read: (berth: string) => this.berths.get(berth) ?? null,
      holdsBeyond: () => false,
      cancel: (berth: string, description: string) =>
        this.berths.get(berth) === description && this.berths.delete(berth),
      move: (change: BerthChange) => this.apply(change),
      report: (berth: string, description: string | null) =>
        void (description === null ? this.berths.delete(berth) : this.berths.set(berth, description)),
      status: () => undefined,
    };
    this.neighbour = new Neighbour(
      mirrored,
      new Framing({ transport: faulty, clock, silenceMs: def.silenceMs, unanswered: false }),
      host,
      clock,
    );
    this.day = simulation.traffic.day;
    this.neighbour.start();
  }

  stop(): Promise<void> {
    return this.neighbour.stop();
  }

  step(): void {
    const { def, berths } = this;
    const { traffic, appearances } = this.simulation;
    if (this.day !== traffic.day) {
      [this.day, this.handed] = [traffic.day, 0];
      for (const out of def.take)
        if (berths.has(out)) this.change({ out, description: berths.get(out) ?? '', step: false });
    }
    for (const { train, description, berth } of appearances.filter((each) => each.train > this.handed)) {
      this.handed = train;
      if (def.take.includes(berth))
        this.change({
          out: def.receive.find((id) => berths.get(id) === description),
          into: berth,
          description,
          step: true,
        });
    }
    const due = def.take.flatMap((berth) => traffic.approaching(berth, APPROACH_S));
    for (const [at, berth] of def.receive.entries()) {
      const [was, now] = [berths.get(berth), due[at]];
      if (now !== undefined && now !== was)
        this.change({
          out: def.receive.find((id) => berths.get(id) === now),
          into: berth,
          description: now,
          step: true,
        });
      else if (now === undefined && was !== undefined) this.change({ out: berth, description: was, step: false });
    }
    for (const out of def.give) {
      const description = berths.get(out);
      const key = `${out} ${description}`;
      if (description === undefined || traffic.plans.some((working) => working.description === description)) continue;
      if (!this.leftMs.has(key)) this.leftMs.set(key, this.clock.monotonicMs());
      if (this.clock.monotonicMs() - (this.leftMs.get(key) ?? 0) < TAKE_MS) continue;
      this.leftMs.delete(key);
      this.change({ out, description, step: true });
    }
  }

  private apply({ out, into, description }: BerthChange): void {
    if (out !== undefined) this.berths.delete(out);
    if (into !== undefined) this.berths.set(into, description);
  }

  private change(change: BerthChange): void {
    this.apply(change);
    this.neighbour.changed(change);
  }
}
