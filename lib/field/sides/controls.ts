import type { Clock } from '../../util/time/clock';
import type { BitLevels } from '../link';
import type { Delivery, Obstacle, OutputRequest, Outputs } from '../outputs';
import type { Pacer } from './pacer';
import type { Side } from './side';

/** One station's controls on all of its sides. There is one set of levels, so the sides cannot be told different things. */
export class Controls {
  /** The steady levels that every side should have. */
  private readonly levels = new Map<number, boolean | undefined>();

  /** How many requests have gone to the sides, and have no outcome yet. */
  private undecided = 0;

  constructor(
    private readonly station: number,
    private readonly sides: readonly Side[],
    private readonly pacer: Pacer,
    private readonly clock: Clock,
  ) {
    // A side that joined part-way would write a key as it was, or a pulse at rest, and so undo what is on its way.
    for (const outputs of this.all())
      outputs.mayJoin = () => this.undecided === 0 && !this.all().some(({ pulsing }) => pulsing);
  }

  /** Sets steady levels that the station should already have: those restored from the journal, or adopted. */
  hold(levels: ReadonlyMap<number, boolean | undefined>): void {
    for (const [bit, level] of levels) this.levels.set(bit, level);
    for (const outputs of this.all()) outputs.hold(levels);
  }

  /** Why the request cannot go now, if it cannot. */
  obstacle(request: OutputRequest): Obstacle | undefined {
    const usable = (side: Side): boolean =>
      side.link.outputs(this.station).driving && side.stateOf(this.station).status === 'up';
    if (!this.sides.some(usable)) return 'offline';
    return this.driven()
      .map((outputs) => outputs.obstacle(request))
      .find(Boolean);
  }

  /** Whether the station may have lost its controls, as at a restart. */
  get mayBeEmpty(): boolean {
    const driven = this.driven();
    return driven.length > 0 && driven.every(({ mayBeEmpty }) => mayBeEmpty);
  }

  send(request: OutputRequest): Promise<Delivery> {
    return this.pacer.inTurn(request, () =>
      this.obstacle(request) ? Promise.resolve('unsent') : this.deliver(request),
    );
  }

  /** Stops trying to deliver a request, and ends its pulse if that may have begun. */
  withdraw(request: OutputRequest): void {
    this.pacer.withdraw(request);
    for (const outputs of this.all()) outputs.withdraw(request);
  }

  private all(): Outputs[] {
    return this.sides.map(({ link }) => link.outputs(this.station));
  }

  private driven(): Outputs[] {
    return this.all().filter(({ driving }) => driving);
  }

  /** A request goes to the sides that are driven now, and to no other later. It is delivered when any has it. */
  private deliver(request: OutputRequest): Promise<Delivery> {
    const driven = this.driven();
    const steady: BitLevels = request.steady ?? new Map();
    const results: Delivery[] = [];
    const take = (outputs: Outputs, result: Delivery): Delivery | undefined => {
      const first = !results.includes('delivered');
      results.push(result);
      if (first && result === 'delivered') {
        this.hold(steady);
        this.keepInStep(
          request,
          driven.filter((other) => other !== outputs),
        );
        return result;
      }
      // This side's own failure has left its levels in doubt, though the other side knows them.
      if (!first) outputs.hold(new Map([...steady.keys()].map((bit) => [bit, this.levels.get(bit)])));
      if (!first || results.length < driven.length) return undefined;
      if (!results.includes('unknown')) return 'unsent';
      this.hold(new Map([...steady.keys()].map((bit) => [bit, undefined])));
      return 'unknown';
    };
    this.undecided++;
    return new Promise((resolve) => {
      for (const outputs of driven) {
        void outputs.send(request).then((result) => {
          const outcome = take(outputs, result);
          if (!outcome) return;
          this.undecided--;
          resolve(outcome);
        });
      }
    });
  }

  /** On a side that lags, a pulse could lengthen the first side's, or follow it as a second one. */
  private keepInStep(request: OutputRequest, others: readonly Outputs[]): void {
    if (!request.pulse || others.length === 0) return;
    const leftMs = this.all().reduce((most, outputs) => Math.max(most, outputs.pulseLeftMs(request)), 0);
    this.clock.after(leftMs / 2, () => {
      for (const outputs of others) if (outputs.pulseLeftMs(request) === 0) outputs.withdraw(request);
    });
    this.clock.after(leftMs, () => {
      for (const outputs of others) outputs.withdraw(request);
    });
  }
}
