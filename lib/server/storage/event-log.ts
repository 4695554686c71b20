import type { FastifyBaseLogger } from 'fastify';
import { describeEvent, eventSpec } from '../../railway/journal/describe-event';
import type { Recorder } from '../core/recorder';

/** Logs what someone who runs the computer needs to know. The railway's own traffic is in the journal alone. */
export function logEvents(recorder: Recorder, log: FastifyBaseLogger): void {
  recorder.onEntry(({ seq, event }) => {
    if (!eventSpec(event).logged || (event.type === 'outcome' && event.status === 'sent')) return;
    const bad =
      ['alarm', 'stalled', 'clockStep'].includes(event.type) ||
      ('status' in event && event.status === 'failed') ||
      ('ok' in event && !event.ok);
    log[bad ? 'warn' : 'info'](
      { seq, event },
      describeEvent(event, () => undefined),
    );
  });
}
