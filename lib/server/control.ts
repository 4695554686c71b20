import type { Disk } from '../journal/journal';
import type { Memory } from '../railway/memory';
import { Railway } from '../railway/railway';
import type { Site } from '../site/model';
import type { Clock } from '../time/clock';
import { Dispatcher } from './dispatcher';
import { Executor } from './executor';
import { Field } from './field';
import type { OpenTransport } from './field';
import { Holds } from './holds';
import { Recorder } from './recorder';

export interface ControlOptions {
  site: Site;
  restored: { memory: Memory; seq: number };
  disk: Disk;
  clock: Clock;
  openTransport: OpenTransport;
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

  constructor({ site, restored, disk, clock, openTransport }: ControlOptions) {
    // What was indicated before the restart says nothing of the railway now.
    restored.memory.stations.clear();
    this.railway = new Railway(site, restored.memory);
    this.recorder = new Recorder(this.railway, disk, restored.seq, clock);
    this.field = new Field(this.recorder, clock, openTransport);
    this.executor = new Executor(this.recorder, this.field, new Holds(this.recorder, this.field), clock);
    this.dispatcher = new Dispatcher(this.recorder, this.executor);
    this.ready = new Promise((resolve) =>
      this.recorder.onChanges(() => {
        this.isReady ||= this.heard();
        if (this.isReady) resolve();
      }),
    );
  }

  private heard(): boolean {
    const { railway } = this;
    if (railway.links().some(({ stations }) => stations.some(({ status }) => status === 'starting'))) return false;
    return !railway.site.objects.some(({ id }) => railway.awaitsOnlyRecall(id));
  }

  start(): void {
    this.recorder.record({ type: 'started', revision: this.railway.site.revision });
    this.dispatcher.closeInterrupted();
    this.recorder.alarms.examineLeftovers();
    this.field.start();
  }

  async stop(): Promise<void> {
    await this.field.stop();
    this.executor.stop();
    this.recorder.alarms.stop();
    this.recorder.record({ type: 'stopped' });
    await this.recorder.journal.close();
  }
}
