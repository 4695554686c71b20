/** Which server this page works through. In a cluster that is the active one, wherever the page came from. */
import { pause, systemClock as clock } from '../util/time/clock';
import { session, ticketAnswer } from '../wire/http';
import type { Session } from '../wire/http';

const LOOK_MS = 200;
const ANSWER_MS = 1500;

type Cluster = NonNullable<Session['cluster']>;

/** The first that this page heard, from the server that gave it. The page's policy lets it reach only those peers. */
let home: Cluster | undefined;
/** Empty for the page's own server. */
let base = '';
let pass = '';
let search: Promise<void> | undefined;
let leaving = false;
/** The user whom this window names. */
let named: string | undefined;

/** Every later request and socket is this user's, or is refused. */
export const actAs = (name: string | undefined): void => void (named = name);

/** The page's own server, with any path at which a proxy publishes it. */
const ownUrl = (): string => location.origin + location.pathname.replace(/\/(index(\.html)?)?$/, '');

/** These routes set a cookie or redirect, and a proxy need not tell the server its path. */
const NEEDS_BASE = /^(sign-in|sign-out|sso\/start|resume)\b/;

/** The address of a route of the API, for this window's user unless `path` names another. */
export function apiUrl(path: string): string {
  const server = base || ownUrl();
  const url = new URL(`${server}/api/v1/${path}`);
  if (named !== undefined && !url.searchParams.has('as')) url.searchParams.set('as', named);
  if (NEEDS_BASE.test(path)) url.searchParams.set('base', new URL(server).pathname.replace(/\/$/, ''));
  return url.href;
}

export function call(path: string, init: RequestInit = {}): Promise<Response> {
  const headers = new Headers(init.headers);
  if (base) headers.set('authorization', `Bearer ${pass}`);
  return fetch(apiUrl(path), { ...init, headers });
}

export const isAway = (): boolean => base !== '';

export const openLiveSocket = (): WebSocket =>
  new WebSocket(
    apiUrl('live?compact=2&alarms=changes&answers=1').replace(/^http/, 'ws'),
    base && pass ? ['signaldesk', pass] : [],
  );

export function learn(cluster: Cluster | undefined): void {
  home ??= cluster;
  pass = cluster?.pass ?? pass;
}

/** If the page's own server has no cluster, it has been started alone. */
async function isActive(url: string): Promise<boolean> {
  try {
    const response = await fetch(`${url || ownUrl()}/api/v1/session`, { signal: AbortSignal.timeout(ANSWER_MS) });
    const { cluster } = session.parse(await response.json());
    // The page came from a standby that had yet to hear of the others.
    if (!url && cluster?.role === 'standby' && lacksAny(cluster.peers)) location.reload();
    return (cluster?.role ?? 'active') === 'active';
  } catch {
    return false;
  }
}

/** Resolves once some server says that it is active. Outside a cluster there is nothing to look for. */
export function findActive(): Promise<void> | undefined {
  if (!home || home.role === 'viewer') return undefined;
  const { url: own, peers } = home;
  let found = false;
  const ask = async (url: string): Promise<string> => {
    while (!found && !(await isActive(url))) await pause(clock, LOOK_MS);
    return url;
  };
  return (search ??= Promise.race(['', ...peers.filter((url) => url !== own)].map(ask)).then((url) => {
    [found, base, search] = [true, url, undefined];
  }));
}

/** Loads the page again, from the server that it works through, and still signed in if it can be. */
export function reload(): void {
  if (!base) return location.reload();
  if (leaving) return;
  leaving = true;
  void call('ticket', { method: 'POST', signal: AbortSignal.timeout(ANSWER_MS) })
    .then(async (response) => apiUrl(`resume?ticket=${ticketAnswer.parse(await response.json()).ticket}`))
    .catch(() => `${base}/`)
    .then((url) => location.replace(url + location.hash));
}

/** Whether the cluster has gained a server that this page could not reach. */
export const lacksAny = (urls: readonly string[]): boolean =>
  home?.role !== 'viewer' && urls.some((url) => url !== home?.url && !home?.peers.includes(url));
