/** What the active server alarms about the rest of the cluster. */
import type { AlarmText } from '../../railway/journal/events';
import { titleOf } from '../../railway/picture';
import { recordedBlocks } from '../../railway/views';
import type { RecordedBlock } from '../../railway/views';
import type { NodeView, ServerView } from '../../wire/servers';
import type { Recorder } from '../core/recorder';

/** A node is dialled again within this. */
const UNREACHED_MS = 2000;
/** Longer than one round of an election. */
const FAILING_MS = 10_000;
const CALL = 'Call the maintainer.';

const textOf = (message: string, advice: string): AlarmText => ({ object: null, priority: 'medium', message, advice });

export class ClusterAlarms {
  private readonly names = new Map<string, Set<string>>();

  constructor(
    private readonly recorder: Recorder,
    private readonly own: Pick<ServerView, 'name' | 'revision'>,
  ) {}

  servers(others: readonly ServerView[], delayMs: number): void {
    const { own, recorder } = this;
    const present = others.filter(({ status }) => status !== 'gone');
    recorder.alarms.set(
      'server:standby',
      !present.some(
        ({ role, status, revision }) => role === 'standby' && status === 'ready' && revision === own.revision,
      ),
      textOf('No standby server is ready', `If this server fails, nothing takes over. ${CALL}`),
      delayMs,
    );
    this.each(
      'revision',
      present.filter(({ revision }) => revision !== own.revision),
      ({ name, role, revision }) =>
        textOf(
          `Server ${own.name} has site revision ${own.revision}, but server ${name} has ${revision}`,
          `${role === 'viewer' ? 'Nothing on that viewer server is live' : 'That standby takes over only at a changeover'}. ${CALL}`,
        ),
    );
    this.each(
      'trouble',
      present.filter(({ trouble }) => trouble),
      ({ name, trouble }) => textOf(`Server ${name}: ${trouble}`, CALL),
    );
  }

  nodes(nodes: readonly NodeView[], behindMs: number): void {
    const advice = `Control needs two of the three nodes. ${CALL}`;
    this.each(
      'nats',
      nodes.filter(({ status }) => status !== 'ready'),
      ({ name }) => textOf(`NATS node ${name} is lost`, advice),
      ({ status }) => (status === 'behind' ? behindMs : UNREACHED_MS),
    );
  }

  waiting(leaseMs: number, commandsWait: boolean): void {
    const { alarms } = this.recorder;
    alarms.set(
      'server:waiting',
      commandsWait,
      textOf(
        'NATS is not answering, so commands are waiting',
        'Cancelling, replacing a signal and blocking still go at once. Rely on none until it is confirmed.',
      ),
    );
    alarms.set('server:failing', leaseMs > FAILING_MS, {
      ...textOf('Control will stop within 20 s, unless NATS answers', CALL),
      priority: 'high',
    });
  }

  /** Somebody may be relying on a block that another server applied, and then had to set aside. */
  setAside(server: string, blocks: readonly RecordedBlock[]): void {
    const { railway, alarms } = this.recorder;
    const kept = recordedBlocks(railway.memory);
    for (const { object, holder, reason } of blocks) {
      if (kept.some((block) => block.object === object && block.holder === holder)) continue;
      const def = railway.network.find(object);
      alarms.announce(`server:block/${object}/${holder}`, {
        object: def?.id ?? null,
        priority: 'high',
        message: `${def ? titleOf(def) : object} has LOST its block for ${holder} ("${reason}"), which server ${server} had applied`,
        advice: 'If it is still needed, apply it again. Any collar there is not recorded as theirs.',
      });
    }
  }

  /** One alarm for each, since an alarm keeps the words with which it was raised. */
  private each<T extends { name: string }>(
    code: string,
    faulty: readonly T[],
    text: (it: T) => AlarmText,
    delayMs?: (it: T) => number,
  ): void {
    const { alarms } = this.recorder;
    const known = this.names.get(code) ?? new Set();
    this.names.set(code, known);
    for (const name of known)
      if (!faulty.some((it) => it.name === name)) alarms.set(`server:${code}/${name}`, false, textOf('', ''));
    for (const it of faulty) {
      known.add(it.name);
      alarms.set(`server:${code}/${it.name}`, true, text(it), delayMs?.(it));
    }
  }
}
