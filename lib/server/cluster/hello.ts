/** How a standby or a viewer server makes itself known to the active one, and learns whether it is up to date. */
import { z } from 'zod';
import { every } from '../../util/time/clock';
import type { Cancel, Clock } from '../../util/time/clock';
import { ageOf, momentOf } from '../../util/time/moment';
import type { Moment } from '../../util/time/moment';
import { BASE_PATH } from '../../wire/http';
import { HELLO } from './nats';
import type { NodeConnections } from './node-connections';
import { stamp } from './pledges';
import { LONG_TERM_MS } from './terms';

const EVERY_MS = 250;
const KEPT_ASKS = 100;
export const MAX_ASIDE = 50;

export const SERVER_NAME = /^[\w[][\w.:[\]-]{0,63}$/;

const ORIGIN = /^https?:\/\/[\w.:[\]-]+/;

/** For a server with no `--name`. Two may share a host, at different paths. */
export function nameFromUrl(url: string): string {
  const { host, pathname } = new URL(url);
  return host + pathname.replace(/\/$/, '').replace(/[^\w.-]/g, '-');
}

export const hello = z.object({
  name: z.string().regex(SERVER_NAME),
  url: z
    .string()
    .max(300)
    .refine((url) => ORIGIN.test(url) && BASE_PATH.test(url.replace(ORIGIN, ''))),
  revision: z.string().max(40),
  /** The most by which its journal can be behind. Null until it has first caught up. */
  lagMs: z.number().nullable(),
  trouble: z.string().max(300).optional(),
  /** Its reading of the stream has met a gap, so it needs a new checkpoint. */
  stuck: z.boolean().optional(),
  /** The blocks in entries that it has set aside. They are in every hello until one is answered. */
  setAside: z
    .array(z.object({ object: z.string(), holder: z.string(), reason: z.string() }))
    .max(MAX_ASIDE)
    .optional(),
  /** The id of a standby's process, by which the lease names it. */
  instance: z.string().max(64).optional(),
  /** A standby that speaks through every node. It can be given the short term, and entries directly. */
  everyNode: z.boolean().optional(),
  /** The stamp of the last answer. */
  pledge: stamp.optional(),
});
export type Hello = z.infer<typeof hello>;

const helloAnswer = z.object({
  name: z.string(),
  url: z.string(),
  revision: z.string(),
  seq: z.number(),
  desks: z.array(z.string()),
  /** The URLs of all the servers that can be active. */
  peers: z.array(z.string()),
  refusal: z.string().optional(),
  stamp: stamp.optional(),
});
export type HelloAnswer = z.infer<typeof helloAnswer>;

/**
 * Sends a hello four times a second, and works out the follower's lag. Each answer has the number of the active server's latest
 * entry. Once the follower has stored that entry, its lag is the time since it sent that hello, so no delay can understate it.
 */
export class HelloSender {
  /** When its pledges run out. Each hello pledges a whole term from the answer before. */
  pledgedUntilMs = -Infinity;
  private latest: { welcome: HelloAnswer; asked: Moment } | undefined;
  private asks: { seq: number; asked: Moment }[] = [];
  private current: Moment | undefined;
  private readonly cancel: Cancel;
  private stopped = false;

  constructor(
    nodes: Pick<NodeConnections, 'request'>,
    role: 'standby' | 'viewer',
    private readonly follower: { seq: number },
    own: () => Omit<Hello, 'lagMs' | 'pledge'>,
    private readonly clock: Clock,
    answered: (welcome: HelloAnswer, said: Hello) => void,
  ) {
    const ask = async (): Promise<void> => {
      const asked = momentOf(clock);
      const lagMs = this.lagMs === Infinity ? null : Math.round(this.lagMs);
      const said: Hello = { ...own(), lagMs, pledge: this.latest?.welcome.stamp };
      const answer = await nodes.request(`${HELLO}.${role}`, JSON.stringify(said));
      if (this.stopped) return;
      this.latest = { welcome: helloAnswer.parse(answer.json()), asked };
      const termMs = this.latest.welcome.stamp?.termMs ?? LONG_TERM_MS;
      this.pledgedUntilMs = Math.max(this.pledgedUntilMs, clock.monotonicMs() + termMs);
      this.asks = [...this.asks.slice(-KEPT_ASKS), { seq: this.latest.welcome.seq, asked }];
      answered(this.latest.welcome, said);
    };
    this.cancel = every(clock, EVERY_MS, () => void ask().catch(() => undefined));
  }

  /** The active server's last answer, unless that is older than `withinMs`. */
  active(withinMs: number): HelloAnswer | undefined {
    return ageOf(this.latest?.asked, this.clock) < withinMs ? this.latest?.welcome : undefined;
  }

  get lagMs(): number {
    const reached = this.asks.findLastIndex(({ seq }) => seq <= this.follower.seq);
    this.current = this.asks.splice(0, reached + 1).at(-1)?.asked ?? this.current;
    return ageOf(this.current, this.clock);
  }

  stop(): void {
    this.stopped = true;
    this.cancel();
  }
}
