import { join } from 'node:path';
import type { Batch, FeedMessage } from '../../../field/protocols/feed/messages';
import { loadRecording, RecordingSource } from '../../../field/protocols/feed/recording';
import type { FeedSource } from '../../../field/protocols/feed/source';
import { StompSource } from '../../../field/protocols/feed/stomp';
import type { FeedAreaDef, FeedDef } from '../../../model/describer';
import type { Site } from '../../../model/site';
import type { Event } from '../../../railway/journal/events';
import type { Recorder } from '../../../server/core/recorder';
import { InputError } from '../../../util/errors';
import type { Cancel, Clock } from '../../../util/time/clock';

const actions = { CA: 'step', CB: 'cancel', CC: 'interpose' } as const;

export function berthEventOf({ area, type, out, into, description }: FeedMessage, by: string): Event | undefined {
  if (description === undefined || (out ?? into) === undefined || (type !== 'CA' && type !== 'CB' && type !== 'CC'))
    return undefined;
  const named = (berth: string | undefined): string | undefined =>
    berth === undefined ? undefined : `${area}:${berth}`;
  return { type: 'berth', how: actions[type], out: named(out), into: named(into), description, by };
}

declare module '../../../server/core/links/link-plan' {
  interface FieldParts {
    feeds?: ReadonlyMap<string, FeedSource>;
  }
}

/** Credentials come from the environment, since a site's files are copied into the journal. */
export async function openFeeds(site: Site, env: NodeJS.ProcessEnv, clock: Clock): Promise<Map<string, FeedSource>> {
  const { SIGNALDESK_TD_USER: user, SIGNALDESK_TD_PASSWORD: password } = env;
  const sources = new Map<string, FeedSource>();
  for (const { id, source } of site.describer.feeds) {
    if ('file' in source)
      sources.set(
        id,
        new RecordingSource(await loadRecording(join(site.folder ?? '', source.file)), source.speed, clock),
      );
    else if (!user || !password)
      throw new InputError(`Feed ${id} needs an account: set SIGNALDESK_TD_USER and SIGNALDESK_TD_PASSWORD`);
    else
      sources.set(
        id,
        new StompSource({ ...source.broker, ...source, user, password, name: `signaldesk-${id}` }, clock),
      );
  }
  return sources;
}

interface Area {
  def: FeedAreaDef;
  cancelQuiet?: Cancel;
}

/** Applies one feed's messages to the areas that the site watches, and judges whether each is being heard. */
export class Feed {
  readonly id: string;
  readonly counts = { received: 0, skipped: 0 };
  private readonly areas: Map<string, Area>;
  private failedMs: number | undefined;

  constructor(
    private readonly def: FeedDef,
    private readonly source: FeedSource,
    private readonly recorder: Recorder,
    private readonly clock: Clock,
  ) {
    this.id = def.id;
    this.areas = new Map(
      recorder.railway.site.feedAreas.flatMap((area) =>
        area.feed === def.id ? [[area.id, { def: area }] as const] : [],
      ),
    );
  }

  start(): void {
    const { recorder, def, clock } = this;
    const advice = 'Nothing in its areas is known. Tell the maintainer.';
    const alarm = (reason?: string): void =>
      recorder.alarms.set(`source:${def.id}`, reason !== undefined, {
        object: null,
        priority: 'high',
        message: `Feed ${def.id} has failed: ${reason}`,
        advice,
      });
    for (const area of this.areas.values()) this.lose(area, 'nothing has come from it yet', true);
    // No timer runs while the computer sleeps, so nothing else would notice what was missed.
    recorder.onEntry(({ event }) => {
      if ((event.type === 'clockStep' ? event.byMs : event.type === 'stalled' ? event.forMs : 0) <= def.keepMs) return;
      for (const area of this.areas.values())
        this.lose(area, 'nothing has come from it since the server was paused', true);
    });
    this.source.start({
      connected: () => {
        // A durable subscription makes up for a short absence, but the broker does not keep messages for long.
        const missed = clock.monotonicMs() - (this.failedMs ?? Infinity) > def.keepMs;
        this.failedMs = undefined;
        recorder.record({ type: 'source', source: def.id, status: 'up' });
        alarm();
        for (const area of this.areas.values()) {
          if (missed) this.lose(area, 'nothing has come from it since the feed returned', true);
          this.awaitQuiet(area);
        }
      },
      batch: (batch) => this.take(batch),
      failed: (reason, final) => {
        if (this.failedMs !== undefined && !final) return;
        this.failedMs ??= clock.monotonicMs();
        recorder.record({ type: 'source', source: def.id, status: 'failed', reason });
        if (final) alarm();
        alarm(reason);
        for (const area of this.areas.values()) {
          area.cancelQuiet?.();
          this.lose(area, `feed ${def.id} has failed`, false);
        }
      },
    });
  }

  stop(): Promise<void> {
    for (const { cancelQuiet } of this.areas.values()) cancelQuiet?.();
    return this.source.stop();
  }

  private take({ messages, skipped }: Batch): void {
    this.recorder.checkTime();
    this.counts.received += messages.length;
    this.counts.skipped += skipped;
    this.recorder.together(() => {
      for (const message of messages) {
        const area = this.areas.get(message.area);
        if (area) this.apply(area, message);
      }
    });
  }

  private apply(area: Area, message: FeedMessage): void {
    const { bytes, time } = message;
    const { recorder, def } = this;
    const { id } = area.def;
    const known = recorder.railway.memory.feedBytes.get(id);
    if (bytes && Object.entries(bytes).some(([address, value]) => known?.[Number(address)] !== value))
      recorder.record({ type: 'feedBytes', source: id, bytes });
    const moved = berthEventOf(message, `(${def.id})`);
    if (moved) recorder.record(moved);
    // A backlog is applied, but is not the present.
    if (!area.def.recorded && this.clock.wallMs() - (time ?? Infinity) > def.quietMs)
      return this.lose(area, 'its messages are old, or our clock is wrong', false);
    this.awaitQuiet(area);
    if (recorder.railway.memory.sources.get(id)?.status === 'up') return;
    recorder.record({ type: 'source', source: id, status: 'up' });
    this.alarm(area, false);
  }

  private awaitQuiet(area: Area): void {
    area.cancelQuiet?.();
    area.cancelQuiet = this.clock.after(this.def.quietMs, () => {
      this.lose(area, 'it has gone quiet', true);
      this.alarm(area, true);
    });
  }

  private alarm({ def: { id, name } }: Area, quiet: boolean): void {
    const text = {
      object: null,
      priority: 'medium',
      message: `${name} has gone quiet on feed ${this.id}`,
      advice: 'Nothing there is known until it is heard again.',
    } as const;
    this.recorder.alarms.set(`source:${id}`, quiet, text);
  }

  private lose({ def: { id } }: Area, reason: string, forgets: boolean): void {
    if (!forgets && this.recorder.railway.memory.sources.get(id)?.reason === reason) return;
    this.recorder.record({ type: 'source', source: id, status: 'failed', reason, ...(forgets && { forgets }) });
  }
}
