import type { LinkSettings } from '../../model/link-settings';
import { must } from '../../util/collections';
import { every } from '../../util/time/clock';
import type { Cancel, Clock } from '../../util/time/clock';
import type { BitLevels, FieldLink, LinkCounts, LinkListener } from '../link';
import { Controls } from './controls';
import { Disagreement } from './disagreement';
import { Mastership } from './mastership';
import { Merger } from './merger';
import type { MergedListener } from './merger';
import { Pacer } from './pacer';
import { Side, sideIds } from './side';
import type { NamedBit, SideChange, SideId, SideSettings } from './side';
import { SourceChoice } from './source';

/** How often the things that only time can change are looked at: heartbeats, overlaps and disagreements. */
const REVIEW_MS = 100;
const NAMES_REPORTED = 8;

export interface SideReport {
  side: SideId;
  status: 'starting' | 'up' | 'degraded' | 'failed';
  faults: string[];
  refusals: string[];
  stoppedHeartbeats: string[];
}

export interface SidesReport {
  master: SideId;
  /** Why mastership last changed. */
  because?: string;
  /** Both sides are masters for the moment. */
  overlap: boolean;
  /** The standby has been master and has yet to be left at rest, which cannot be done while it has failed. */
  retiring: boolean;
  /** The master has yet to be given its controls. */
  takingOver: boolean;
  sides: SideReport[];
  /** The first few of the indications on which the sides have long differed. */
  disagreeing: string[];
}

export interface LinkOptions extends Omit<SideSettings, 'freezeMs'> {
  settings: LinkSettings;
  /** How long a station may go unheard. A control may wait its turn for as long. */
  staleMs: number;
  /** Opens each side, A first. */
  sides: readonly ((listener: LinkListener) => FieldLink)[];
  /** How the sides stood when the server last ran. */
  last: (Pick<SidesReport, 'master' | 'retiring'> & { standbyWritten?: boolean }) | undefined;
  /** The indications that both sides should give alike. */
  compared: readonly NamedBit[];
  /** Controls that are high, or if `invert` low, on a side that is master. */
  masterBits: readonly (NamedBit & { invert: boolean })[];
  clock: Clock;
  listener: MergedListener & {
    /** `side` is given where there are two, and `standby` when that one is not master. */
    controls(station: number, changed: BitLevels, on: { side?: SideId; standby?: true }): void;
    sides(report: SidesReport): void;
  };
}

/** A link as the server sees it: one set of indications and one of controls, over one side or two. */
export class Link {
  readonly sides: Side[];
  private readonly mastership: Mastership | undefined;
  private readonly merger: Merger;
  private readonly pacer: Pacer;
  private readonly disagreement: Disagreement;
  private readonly controlsOf = new Map<number, Controls>();
  private readonly choice: SourceChoice;
  private reported = '';
  private masters = '';
  private running = false;
  private cancelTimer: Cancel | undefined;

  constructor(private readonly options: LinkOptions) {
    const { settings, stations, clock, listener } = options;
    this.sides = options.sides.map((open, index) => {
      const side: Side = new Side(
        must(sideIds[index], 'side'),
        { ...options, freezeMs: settings.freezeMs },
        clock,
        open,
        {
          changed: (news) => this.review(news),
          controls: (station, changed) => {
            const on = this.mastership && { side: side.id, standby: side === this.mastership.standby || undefined };
            listener.controls(station, changed, on ?? {});
          },
        },
      );
      return side;
    });
    const [master, standby] = options.last?.master === 'B' ? this.sides.toReversed() : this.sides;
    const { last, masterBits } = options;
    const written = masterBits.length > 0 || (last !== undefined && last.standbyWritten !== false);
    this.mastership =
      master && standby && new Mastership(master, standby, stations, settings, clock, last?.retiring === true, written);
    this.choice = new SourceChoice(options.staleMs / 4, clock, () => this.review());
    this.merger = new Merger(stations, {
      ...listener,
      stationFailed: (station, reason) => {
        this.pacer.clear();
        listener.stationFailed(station, reason);
      },
    });
    this.pacer = new Pacer(settings.paceMs, options.staleMs, clock);
    this.disagreement = new Disagreement(options.compared, settings.disagreeMs, options.staleMs / 2);
    for (const station of stations) this.controlsOf.set(station, new Controls(station, this.sides, this.pacer, clock));
    this.tellMasters();
  }

  countsOf(side: 'A' | 'B'): LinkCounts {
    return must(this.sides[side === 'A' ? 0 : 1], side).link.counts;
  }

  get counts(): LinkCounts {
    const sum = (count: keyof LinkCounts): number =>
      this.sides.reduce((total, { link }) => total + link.counts[count], 0);
    return { requests: sum('requests'), timeouts: sum('timeouts'), badFrames: sum('badFrames') };
  }

  start(): void {
    const { clock, heartbeats } = this.options;
    this.running = true;
    if (this.mastership || heartbeats.length > 0) this.cancelTimer = every(clock, REVIEW_MS, () => this.tick());
    for (const { link } of this.sides) link.start();
  }

  async stop(): Promise<void> {
    this.running = false;
    this.cancelTimer?.();
    this.pacer.clear();
    await Promise.all(this.sides.map(({ link }) => link.stop()));
  }

  controls(station: number): Controls {
    return must(this.controlsOf.get(station), `station ${station}`);
  }

  /** Asks for a station's whole image. */
  recall(station: number): void {
    this.merger.source?.link.recall(station);
  }

  /** Resolves once every working station has been asked again for its news. */
  async refresh(): Promise<void> {
    await this.merger.source?.link.refresh();
  }

  /** Returns why not, or makes that side master. */
  makeMaster(side: SideId, by: string): string | undefined {
    if (this.mastership?.standby.id !== side) return `Side ${side} is not the standby`;
    const objection = this.mastership.objection();
    if (objection !== undefined) return `Side ${side} is not fit to be master: ${objection}`;
    this.mastership.changeOver(`by command of ${by}`);
    this.review();
    return undefined;
  }

  private tick(): void {
    const [a, b] = this.sides;
    if (a && b) this.disagreement.review(a, b, this.options.clock.monotonicMs());
    this.review();
  }

  private review(news?: SideChange): void {
    if (!this.running) return;
    const { mastership } = this;
    const { doubtful } = this.disagreement;
    mastership?.review(doubtful);
    this.tellMasters();
    const sides = mastership ? [mastership.master, mastership.standby] : this.sides;
    this.merger.review(sides, this.choice.choose(sides, doubtful), news);
    // On one side with no heartbeat, only a refusal is ever reported.
    if (mastership || this.reported || this.options.heartbeats.length > 0 || this.sides[0]?.refuses) this.report();
  }

  /** The old master's bit falls at the end of the overlap, which is when it stops being driven. */
  private tellMasters(): void {
    const { mastership, options } = this;
    const masters = this.sides.filter((side) => side !== mastership?.standby || mastership.overlap).map(({ id }) => id);
    if (masters.join() === this.masters) return;
    this.masters = masters.join();
    for (const { id, link } of this.sides) {
      for (const { station, bit, invert } of options.masterBits) {
        link.outputs(station).hold(new Map([[bit, masters.includes(id) !== invert]]));
      }
    }
  }

  private report(): void {
    const { mastership } = this;
    const sides = this.sides.map((side): SideReport => {
      const faults = side.faults();
      const status = side.dead ? 'failed' : faults.length > 0 ? 'degraded' : side.starting ? 'starting' : 'up';
      return { side: side.id, status, faults, ...side.warnings() };
    });
    const report: SidesReport = {
      master: mastership?.master.id ?? 'A',
      because: mastership?.because,
      overlap: mastership?.overlap === true,
      retiring: mastership?.retiring === true,
      takingOver: mastership?.takingOver === true,
      sides,
      disagreeing: this.disagreement.names.slice(0, NAMES_REPORTED),
    };
    // With one side, the stations' own events say all the rest.
    const digest = mastership
      ? JSON.stringify(report)
      : sides.flatMap(({ refusals, stoppedHeartbeats }) => [...refusals, ...stoppedHeartbeats]).join();
    if (digest === this.reported) return;
    this.reported = digest;
    this.options.listener.sides(report);
  }
}
