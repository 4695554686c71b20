import type { Disk } from '../journal/journal';
import type { Memory } from '../railway/memory';
import { Railway } from '../railway/railway';
import type { Site } from '../site/model';
import { every } from '../time/clock';
import type { Cancel, Clock } from '../time/clock';
import { Dispatcher } from './dispatcher';
import { Executor } from './executor';
import { Field } from './field';
import { Holds } from './holds';
import { SAMPLE_MS } from './link-monitor';
import type { FieldParts } from './link-plan';
import { Recorder } from './recorder';
import { TrendWatch } from './trend-watch';

export interface ControlOptions extends FieldParts {
  site: Site;
  restored: { memory: Memory; seq: number };
  disk: Disk;
}

/** The server without its web face: field links, railway, journal and commands, wired together. */
export class Control {
  readonly railway: Railway;
  readonly recorder: Recorder;
  readonly field: Field;
  readonly dispatcher: Dispatcher;
  /** Resolves when every station has either answered or failed. */
  readonly ready: Promise<void>;
  isReady = false;
  private readonly executor: Executor;
  private readonly trends: TrendWatch;
  private readonly clock: Clock;
  private timers: Cancel[] = [];

  constructor({ site, restored, disk, ...parts }: ControlOptions) {
    const { clock } = parts;
    // What was indicated before the restart says nothing of the railway now.
    restored.memory.stations.clear();
    restored.memory.sides.clear();
    this.railway = new Railway(site, restored.memory);
    this.recorder = new Recorder(this.railway, disk, restored.seq, clock);
    this.field = new Field(this.recorder, parts);
    this.executor = new Executor(this.recorder, this.field, new Holds(this.recorder, this.field), clock);
    this.dispatcher = new Dispatcher(this.recorder, this.executor, clock);
    this.trends = new TrendWatch(this.recorder, clock);
    this.clock = clock;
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

  start(): void {
    this.recorder.record({ type: 'started', revision: this.railway.site.revision });
    this.dispatcher.closeInterrupted();
    this.recorder.alarms.examineLeftovers();
    this.field.start();
    this.timers = [
      every(this.clock, 1000, () => {
        this.recorder.checkTime();
        this.recorder.alarms.expireShelves();
      }),
      every(this.clock, SAMPLE_MS, () => this.field.sample()),
      every(this.clock, 60_000, () => this.trends.judge()),
    ];
  }

  async stop(): Promise<void> {
    await this.field.stop();
    for (const cancel of this.timers) cancel();
    this.executor.stop();
    this.recorder.alarms.stop();
    this.recorder.record({ type: 'stopped' });
    await this.recorder.journal.close();
  }
}
