/** Asking a cluster's other servers what they are doing, without NATS. Silence proves nothing. */
import type { Memory } from '../../railway/journal/memory';
import { session } from '../../wire/http';
import type { Session } from '../../wire/http';

export const ASK_MS = 1000;

/** The URLs of the servers that could be active, as a journal last knew them. */
export const peersIn = (memory: Pick<Memory, 'servers'>): string[] =>
  [...memory.servers.values()].flatMap(({ role, url }) => (role === 'viewer' ? [] : url));

/** The first of these URLs at which a server of this site answers, and `fits`. */
export async function findPeer(
  urls: readonly string[],
  site: string,
  fits: (cluster: Session['cluster']) => boolean,
): Promise<string | undefined> {
  const ask = async (url: string): Promise<string | undefined> => {
    const response = await fetch(`${url}/api/v1/session`, { redirect: 'error', signal: AbortSignal.timeout(ASK_MS) });
    const found = session.parse(await response.json());
    return found.site === site && !found.simulated && !found.archive && fits(found.cluster) ? url : undefined;
  };
  return (await Promise.all(urls.map((url) => ask(url).catch(() => undefined)))).find(Boolean);
}
