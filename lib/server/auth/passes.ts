/**
 * In a cluster, a page stays loaded and works through whichever server is active. Its cookie does not go to another host,
 * so it shows its session's token there as a pass.
 */
import { randomBytes } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import type { Clock } from '../../util/time/clock';

const TICKET_MS = 30_000;

/** A browser can give a WebSocket no header but its subprotocols. */
export const passIn = ({ headers }: FastifyRequest): string | undefined =>
  /^Bearer (\S+)$/.exec(headers.authorization ?? '')?.[1] ??
  /^signaldesk, *(\S+)$/.exec(headers['sec-websocket-protocol'] ?? '')?.[1];

/** For a page that must be loaded again from another server. A ticket goes in a URL, so it is good once, and briefly. */
export class Tickets {
  private readonly tokens = new Map<string, string>();

  constructor(private readonly clock: Clock) {}

  issue(token: string): string {
    const ticket = randomBytes(32).toString('base64url');
    this.tokens.set(ticket, token);
    this.clock.after(TICKET_MS, () => this.tokens.delete(ticket));
    return ticket;
  }

  redeem(ticket: string): string | undefined {
    const token = this.tokens.get(ticket);
    this.tokens.delete(ticket);
    return token;
  }
}
