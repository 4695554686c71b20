import type { Disk } from '../../journal/journal';
import type { Site } from '../../model/site';
import { features } from '../../railway/catalogue';
import type { Memory } from '../../railway/journal/memory';
import { Railway } from '../../railway/railway';
import { firstAnswer } from '../../util/collections';
import { every } from '../../util/time/clock';
import type { Cancel, Clock } from '../../util/time/clock';
import { serverParts } from '../feature';
import type { RunningFeature } from '../feature';
import { Dispatcher } from './commands/dispatcher';
import { Executor } from './commands/executor';
import { objectCommands } from './commands/object-commands';
import { Field } from './links/field';
import { SAMPLE_MS } from './links/link-monitor';
import type { FieldParts } from './links/link-plan';
import { Recorder } from './recorder';
import type { Replicator } from './recorder';
import { SteadyControls } from './steady';
import { doubtAbout } from './steady/journal-age';

const MANY_BITS = 5000;

export interface ControlOptions extends FieldParts {
  site: Site;
  /** A `copy` is a journal that no server has yet run on, such as a backup. `doubt` is why a cluster's journal may be older than the railway. */
  restored: { memory: Memory; seq: number; copy?: boolean; doubt?: string };
  disk: Disk;
  replicator?: Replicator;
}

/** The server without its web face: field links, railway, journal and commands, wired together. */
export class Control {
  readonly railway: Railway;
  readonly recorder: Recorder;
  readonly field: Field;
  readonly dispatcher: Dispatcher;
  /** By name. */
  readonly features: Readonly<Record<string, RunningFeature>>;
  /** Resolves when every station has either answered or failed. */
  readonly ready: Promise<void>;
  isReady = false;
  private readonly steady: SteadyControls;
  private readonly executor: Executor;
  private readonly running: RunningFeature[];
  private readonly clock: Clock;
  private timers: Cancel[] = [];

  constructor({ site, restored, disk, replicator, ...parts }: ControlOptions) {
    const { clock } = parts;
    // What was indicated before the restart says nothing of the railway now.
    restored.memory.stations.clear();
    restored.memory.sides.clear();
    for (const feature of features()) feature.forgetField?.(restored.memory);
    this.railway = new Railway(site, restored.memory);
    this.recorder = new Recorder(this.railway, disk, restored.seq, clock, replicator);
    this.field = new Field(this.recorder, parts);
    // In a cluster, an old last entry may only mean a quiet railway.
    const doubt = replicator ? restored.doubt : doubtAbout(restored, clock.wallMs());
    this.steady = new SteadyControls(this.recorder, this.field, clock, doubt);
    this.executor = new Executor(this.recorder, this.field, this.steady, clock);
    this.clock = clock;
    const { railway, recorder, executor } = this;
    const forObjects = objectCommands(railway, executor, (...about) =>
      firstAnswer(this.running, (feature) => feature.extraSteps?.(...about)),
    );
    const dispatcher = (this.dispatcher = new Dispatcher(recorder, forObjects));
    const core = { ...parts, railway, recorder, executor, dispatcher };
    this.features = Object.fromEntries(serverParts().map(([name, feature]) => [name, feature.run(core)]));
    this.running = Object.values(this.features);
    const alone = (): string => 'This server is not in a cluster';
    dispatcher.handle({ 'server.changeOver': alone, 'server.forget': alone });
    for (const { handlers = {} } of this.running) dispatcher.handle(handlers);
    this.ready = new Promise((resolve) =>
      this.recorder.onChanges(() => {
        this.isReady ||= this.heard();
        if (this.isReady) resolve();
      }),
    );
  }

  /** Counts one more window of a signaller or a supervisor. Returns what to call when it goes. */
  arrive(name: string): () => void {
    const leaves = this.running.map((feature) => feature.arrive?.(name));
    return () => leaves.forEach((leave) => leave?.());
  }

  eachFeature(tell: (feature: RunningFeature) => void): void {
    this.running.forEach(tell);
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
    this.eachFeature((feature) => feature.start?.(reservedFor));
    this.field.start();
    this.timers = [
      every(this.clock, 1000, () => {
        this.recorder.checkTime();
        this.eachFeature((feature) => feature.everySecond?.());
      }),
      every(this.clock, SAMPLE_MS, () => this.field.sample()),
      every(this.clock, 60_000, () => this.eachFeature((feature) => feature.everyMinute?.())),
    ];
  }

  async stop(): Promise<void> {
    this.dispatcher.stop();
    this.steady.stop();
    await Promise.all([this.field.stop(), ...this.running.flatMap((feature) => feature.close?.() ?? [])]);
    for (const cancel of this.timers) cancel();
    this.executor.stop();
    this.recorder.record({ type: 'stopped' });
    this.eachFeature((feature) => feature.stop?.());
    this.recorder.alarms.stop();
    // A stopped server's memory has no bits, so this saves the next start from restoring them only to forget them.
    await this.recorder.journal.close({ snapshot: this.railway.wiring.table.bits.length > MANY_BITS });
  }
}
