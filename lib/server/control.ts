import type { Disk } from '../journal/journal';
import type { Memory } from '../railway/memory';
import { Railway } from '../railway/railway';
import type { Site } from '../site/model';
import { Dispatcher } from './dispatcher';
import { Executor } from './executor';
import { Field } from './field';
import { Holds } from './holds';
import type { FieldParts } from './link-plan';
import { Recorder } from './recorder';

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

  constructor({ site, restored, disk, ...parts }: ControlOptions) {
    const { clock } = parts;
    // What was indicated before the restart says nothing of the railway now.
    restored.memory.stations.clear();
    restored.memory.sides.clear();
    this.railway = new Railway(site, restored.memory);
    this.recorder = new Recorder(this.railway, disk, restored.seq, clock);
    this.field = new Field(this.recorder, parts);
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
  }

  async stop(): Promise<void> {
    await this.field.stop();
    this.executor.stop();
    this.recorder.alarms.stop();
    this.recorder.record({ type: 'stopped' });
    await this.recorder.journal.close();
  }
}
