import type { Disk } from '../../journal/journal';
import type { Memory } from '../../railway/journal/memory';
import { Railway } from '../../railway/railway';
import { RailwayWatch } from '../../features/alarms/server/watch';
import type { Site } from '../../model/site';
import { every } from '../../util/time/clock';
import type { Cancel, Clock } from '../../util/time/clock';
import { Areas } from '../../features/areas/server/areas';
import { allStop } from '../../features/areas/server/all-stop';
import { EmergencyShunts } from '../../features/automation/server/emergency-shunt';
import { Fleeting } from '../../features/automation/server/fleeting';
import { longRoutes } from '../../features/automation/server/long-route';
import { Describer } from '../../features/describer/server/describer';
import { Dispatcher } from './commands/dispatcher';
import { Executor } from './commands/executor';
import { Field } from './links/field';
import { SAMPLE_MS } from './links/link-monitor';
import type { FieldParts } from './links/link-plan';
import { Overrides } from '../../features/override/server/overrides';
import { Recorder } from './recorder';
import type { Sharer } from './recorder';
import { SteadyControls } from './steady';
import { doubtAbout } from './steady/journal-age';
import { TrendWatch } from '../../features/alarms/server/trend-watch';
import { Worksites } from '../../features/protection/server/worksites';

export interface ControlOptions extends FieldParts {
  site: Site;
  /** A `copy` is a journal that no server has yet run on, such as a backup. */
  restored: { memory: Memory; seq: number; copy?: boolean };
  disk: Disk;
  sharer?: Sharer;
}

/** The server without its web face: field links, railway, journal and commands, wired together. */
export class Control {
  readonly railway: Railway;
  readonly recorder: Recorder;
  readonly field: Field;
  readonly dispatcher: Dispatcher;
  readonly areas: Areas;
  readonly describer: Describer;
  readonly watch: RailwayWatch;
  /** Resolves when every station has either answered or failed. */
  readonly ready: Promise<void>;
  isReady = false;
  private readonly steady: SteadyControls;
  private readonly executor: Executor;
  private readonly trends: TrendWatch;
  private readonly overrides: Overrides;
  private readonly watchers: { stop(): void }[];
  private readonly clock: Clock;
  private timers: Cancel[] = [];

  constructor({ site, restored, disk, sharer, ...parts }: ControlOptions) {
    const { clock } = parts;
    // What was indicated before the restart says nothing of the railway now.
    restored.memory.stations.clear();
    restored.memory.sides.clear();
    restored.memory.sources.clear();
    this.railway = new Railway(site, restored.memory);
    this.recorder = new Recorder(this.railway, disk, restored.seq, clock, sharer);
    this.field = new Field(this.recorder, parts);
    // In a cluster, the stream has whatever happened while this server was away.
    const doubt = sharer ? undefined : doubtAbout(restored, clock.wallMs());
    this.steady = new SteadyControls(this.recorder, this.field, clock, doubt);
    this.executor = new Executor(this.recorder, this.field, this.steady, clock);
    this.dispatcher = new Dispatcher(this.recorder, this.executor, clock);
    this.trends = new TrendWatch(this.recorder, clock);
    this.clock = clock;
    const { railway, recorder, executor, dispatcher } = this;
    const { ask } = dispatcher;
    const watch = (this.watch = new RailwayWatch(railway, recorder.alarms, site.timing, clock));
    recorder.onExamined((examined) => watch.examine(examined));
    this.areas = new Areas(recorder);
    this.describer = new Describer(recorder, dispatcher, parts);
    this.overrides = new Overrides(recorder, ask, clock);
    this.watchers = [watch, new Fleeting(recorder, ask, clock), new EmergencyShunts(recorder, clock)];
    const alone = (): string => 'This server is not in a cluster';
    dispatcher.handle({
      'server.changeOver': alone,
      'server.forget': alone,
      ...this.areas.handlers(),
      ...this.overrides.handlers(),
      ...new Worksites(recorder, executor, ask).handlers(),
      ...longRoutes(railway, ask),
      ...allStop(recorder, executor, ask, clock),
    });
    this.ready = new Promise((resolve) =>
      this.recorder.onChanges(() => {
        this.isReady ||= this.heard();
        if (this.isReady) resolve();
      }),
    );
  }

  private heard(): boolean {
    const { railway } = this;
    const parts = railway.links().flatMap(({ stations, sides }) => [...stations, ...(sides?.sides ?? [])]);
    if (parts.some(({ status }) => status === 'starting')) return false;
    if (railway.network.all('mastership').some(({ link }) => !railway.memory.sides.has(link))) return false;
    return !railway.site.objects.some(({ id }) => railway.awaitsOnlyRecall(id));
  }

  /** In a demo, every area is `reservedFor` one account. In a cluster, `server` is this one's name. */
  start(reservedFor?: string, server?: string): void {
    this.recorder.record({ type: 'started', revision: this.railway.site.revision, server });
    this.dispatcher.closeInterrupted();
    this.recorder.alarms.examineLeftovers();
    this.areas.start(reservedFor);
    this.overrides.remind();
    this.describer.start();
    this.field.start();
    this.timers = [
      every(this.clock, 1000, () => {
        this.recorder.checkTime();
        this.recorder.alarms.expireShelves();
      }),
      every(this.clock, SAMPLE_MS, () => this.field.sample()),
      every(this.clock, 60_000, () => {
        this.trends.judge();
        this.overrides.remind();
      }),
    ];
  }

  async stop(): Promise<void> {
    this.dispatcher.stop();
    this.steady.stop();
    await Promise.all([this.field.stop(), this.describer.stop()]);
    for (const cancel of this.timers) cancel();
    this.executor.stop();
    this.recorder.record({ type: 'stopped' });
    for (const watcher of this.watchers) watcher.stop();
    this.recorder.alarms.stop();
    await this.recorder.journal.close();
  }
}
