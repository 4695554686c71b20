import { confirmed, handlerOf } from '../../../server/core/commands/handler';
import type { Check, Handlers, Request } from '../../../server/core/commands/handler';
import type { FieldParts } from '../../../server/core/links/link-plan';
import type { Recorder } from '../../../server/core/recorder';
import { Berths } from '../berths';
import { berthCommands, berthRefusal } from '../commands';
import type { BerthCommand } from '../commands';
import { Gaps } from '../gaps';
import { Positions } from '../positions';
import { Stepper } from '../stepper';
import { Strays } from '../strays';
import type { SourceCounts } from '../wire';
import { Feed } from './feed';
import { NeighbourLink } from './neighbour-link';

/** The train describer: its berths, all that steps them, and its links. */
export class Describer {
  readonly positions: Positions;
  readonly stepper: Stepper;
  private readonly berths: Berths;
  private readonly gaps: Gaps;
  /** How long ago the journal last saw the field, when the server started. */
  private readonly awayMs: number;
  private readonly links: (NeighbourLink | Feed)[];
  private readonly watchers: { stop(): void }[];

  constructor(
    private readonly recorder: Recorder,
    { clock, openTransport, feeds }: FieldParts,
  ) {
    const { railway, alarms } = recorder;
    const { describer: settings, berths: defs, timing } = railway.site;
    const berths = new Berths(railway, (event) => recorder.record(event), alarms);
    const stepper = new Stepper(railway, berths, settings, timing.transitionMs, clock, (id) => strays.makeRoom(id));
    const strays: Strays = new Strays(defs, railway, berths, stepper.occupancy, settings.confirmMs, clock);
    const gaps = new Gaps(railway, berths, settings, clock);
    recorder.onExamined((examined) => {
      gaps.examine(examined.filter((def) => def.kind === 'track'));
      strays.examine(stepper.examine(examined));
    });
    [this.berths, this.stepper, this.gaps] = [berths, stepper, gaps];
    this.awayMs = clock.wallMs() - (railway.memory.watched.get('at') ?? -Infinity);
    this.positions = new Positions(defs, berths, alarms, settings.reportMs, clock);
    this.watchers = [strays, stepper, gaps, this.positions];
    this.links = [
      ...settings.neighbours.map(
        (def) => new NeighbourLink(def, recorder, berths, openTransport(def.address, clock), clock),
      ),
      ...settings.feeds.flatMap((def) => {
        const source = feeds?.get(def.id);
        return source ? new Feed(def, source, recorder, clock) : [];
      }),
    ];
  }

  start(): void {
    const { railway, alarms } = this.recorder;
    for (const [key, alarm] of [...railway.memory.alarms]) {
      const [sort, name = ''] = key.split(':');
      if (sort === 'undescribed') this.berths.examineUndescribed(Number(name));
      if (sort === 'source' && !railway.centre.sources.some(({ id }) => id === name)) alarms.set(key, false, alarm);
    }
    this.berths.strayAlarms.start();
    this.recorder.together(() => this.gaps.wasAway(this.awayMs));
    this.recorder.onEntry(({ event }) => {
      const pausedMs = event.type === 'stalled' ? event.forMs : event.type === 'clockStep' ? event.byMs : 0;
      if (pausedMs > 0) this.recorder.together(() => this.gaps.wasAway(pausedMs));
    });
    this.positions.start();
    for (const link of this.links) link.start();
  }

  async stop(): Promise<void> {
    for (const watcher of this.watchers) watcher.stop();
    await Promise.all(this.links.map((link) => link.stop()));
  }

  counts(): SourceCounts {
    return Object.fromEntries(this.links.map(({ id, counts }) => [id, counts]));
  }

  handlers(): Handlers {
    const interlocking = ({ target }: Request): string | undefined => {
      const def = this.berths.def(target);
      return def?.source && !def.handover ? undefined : def?.interlocking;
    };
    return Object.fromEntries(berthCommands.map((name) => [name, { ...handlerOf(this.check(name)), interlocking }]));
  }

  private check(name: BerthCommand): Check {
    const { berths } = this;
    const { railway } = this.recorder;
    return (request) => {
      const { target, user, description = '' } = request;
      return (
        berthRefusal(name, target, request, railway.parts.berths, railway) ??
        (() => {
          const [by, was = ''] = [user.name, berths.held(target)?.description];
          if (name === 'berth.confirm') {
            berths.confirm(target, by);
            berths.doubt(target, undefined);
            return confirmed(`${was} is confirmed in berth ${target}`);
          }
          const twin = berths.find((held, id) => held.description === description && id !== target);
          const also = twin === undefined ? '' : `. It is also in berth ${twin}`;
          if (name === 'berth.interpose')
            return confirmed(
              `${description} is in berth ${berths.move('interpose', { into: target, description, by })}${also}`,
            );
          if (name === 'berth.cancel') berths.move('cancel', { out: target, description: was, by });
          else berths.write({ how: 'replace', into: target, description, by });
          return confirmed(
            name === 'berth.cancel'
              ? `${was} is cancelled from berth ${target}`
              : `${was} is now ${description}, in berth ${target}${also}`,
          );
        })
      );
    };
  }
}
