import type { FastifyBaseLogger } from 'fastify';
import { describeEvent } from '../../railway/journal/describe-event';
import type { Event } from '../../railway/journal/events';
import type { Recorder } from '../core/recorder';

/** What someone who runs the computer needs to know. The railway's own traffic is in the journal alone. */
const LOGGED = new Set<Event['type']>([
  'started',
  'stopped',
  'server',
  'stalled',
  'clockStep',
  'station',
  'source',
  'alarm',
  'alarmCleared',
  'outcome',
  'signIn',
  'signOut',
  'account',
]);

export function logEvents(recorder: Recorder, log: FastifyBaseLogger): void {
  recorder.onEntry(({ seq, event }) => {
    if (!LOGGED.has(event.type) || (event.type === 'outcome' && event.status === 'sent')) return;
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
