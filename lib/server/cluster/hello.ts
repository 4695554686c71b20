/** How a standby or a viewer server makes itself known to the active one, and learns whether it is up to date. */
import type { NatsConnection } from '@nats-io/transport-node';
import { z } from 'zod';
import { every } from '../../util/time/clock';
import type { Cancel, Clock } from '../../util/time/clock';
import { ageOf, momentOf } from '../../util/time/moment';
import type { Moment } from '../../util/time/moment';
import { BASE_PATH } from '../../wire/http';
import { HELLO, REQUEST_MS } from './nats';
import { stamp } from './pledges';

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
  /** How old what it has may be. Null until it has first caught up. */
  lagMs: z.number().nullable(),
  trouble: z.string().max(300).optional(),
  /** It asks for a checkpoint. */
  stuck: z.boolean().optional(),
  /** Blocks that it has set aside, which it names until it is answered. */
  setAside: z
    .array(z.object({ object: z.string(), holder: z.string(), reason: z.string() }))
    .max(MAX_ASIDE)
    .optional(),
  /** A standby's, as the lease names it. */
  instance: z.string().max(64).optional(),
  /** The stamp of the last answer. */
  pledge: stamp.optional(),
});
export type Hello = z.infer<typeof hello>;

const welcome = z.object({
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
export type Welcome = z.infer<typeof welcome>;

/**
 * A follower asks for the number of the active server's latest entry. Once it has that entry, it is as fresh as its own
 * question. So no delay anywhere, nor any freeze, can make it think itself fresher than it is.
 */
export class Greeter {
  /** When it was last answered. Its next hello pledges a whole term from then. */
  pledgedMs = -Infinity;
  private latest: { welcome: Welcome; asked: Moment } | undefined;
  private asks: { seq: number; asked: Moment }[] = [];
  private current: Moment | undefined;
  private readonly cancel: Cancel;
  private stopped = false;

  constructor(
    nats: NatsConnection,
    role: 'standby' | 'viewer',
    private readonly follower: { seq: number },
    own: () => Omit<Hello, 'lagMs' | 'pledge'>,
    private readonly clock: Clock,
    answered: (welcome: Welcome, said: Hello) => void,
  ) {
    const ask = async (): Promise<void> => {
      const asked = momentOf(clock);
      const lagMs = this.lagMs === Infinity ? null : Math.round(this.lagMs);
      const said: Hello = { ...own(), lagMs, pledge: this.latest?.welcome.stamp };
      const answer = await nats.request(`${HELLO}.${role}`, JSON.stringify(said), { timeout: REQUEST_MS });
      if (this.stopped) return;
      this.pledgedMs = clock.monotonicMs();
      this.latest = { welcome: welcome.parse(answer.json()), asked };
      this.asks = [...this.asks.slice(-KEPT_ASKS), { seq: this.latest.welcome.seq, asked }];
      answered(this.latest.welcome, said);
    };
    this.cancel = every(clock, EVERY_MS, () => void ask().catch(() => undefined));
  }

  /** The active server's last answer, unless that is older than `withinMs`. */
  active(withinMs: number): Welcome | undefined {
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
