import { z } from 'zod';
import type { Layout } from '../model/site';
import { debrief } from '../wire/debrief';
import type { Debrief } from '../wire/debrief';
import { accountList, detailAnswer, session } from '../wire/http';
import type { Account, ObjectDetail, Session } from '../wire/http';
import type { Role } from '../wire/roles';
import { simulationStatus } from '../wire/simulation';
import type { SimulationAction, SimulationStatus } from '../wire/simulation';
import { call, findActive, isAway, learn, reload } from './servers';

/** Trains are not drawn from an answer older than this. */
const SIMULATOR_MS = 2000;

const answer = z.object({ error: z.string().optional(), refusal: z.string().optional() });

export async function request(path: string, body?: unknown, signal?: AbortSignal): Promise<unknown> {
  const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  const response = await call(path, body === undefined ? { signal } : post).catch(() => {
    throw new Error('The server cannot be reached');
  });
  const json: unknown = await response.json().catch(() => undefined);
  if (!response.ok) throw new Error(answer.safeParse(json).data?.error ?? `The server answered ${response.status}`);
  return json;
}

let ownBuild: string | undefined;

/** The first build that this page hears of is its own. */
export const isUpgraded = (build: string | undefined): boolean => build !== (ownBuild ??= build);

export const api = {
  session: async (): Promise<Session> => {
    const answered = session.parse(await request('session'));
    learn(answered.cluster);
    if (answered.cluster?.role === 'standby') {
      await findActive();
      return api.session();
    }
    // Only the page's own server can sign it in.
    if (isUpgraded(answered.build) || (isAway() && !answered.user)) reload();
    return answered;
  },
  signIn: (user: string, password: string): Promise<unknown> => request('sign-in', { user, password }),
  signOut: (user?: string): Promise<unknown> =>
    request(user ? `sign-out?as=${encodeURIComponent(user)}` : 'sign-out', {}),
  layout: async (): Promise<Layout> => (await request('site')) as Layout,
  detail: async (id: string): Promise<ObjectDetail> =>
    detailAnswer.parse(await request(`objects/${encodeURIComponent(id)}/detail`)),
  accounts: async (): Promise<Account[]> => accountList.parse(await request('users')),
  addAccount: (name: string, role: Role, password: string): Promise<unknown> =>
    request('users', { name, role, password }),
  changeAccount: (name: string, change: { role?: Role; password?: string }): Promise<unknown> =>
    request(`users/${encodeURIComponent(name)}`, change),
  removeAccount: (name: string): Promise<unknown> => request(`users/${encodeURIComponent(name)}/remove`, {}),
  simulation: async (): Promise<SimulationStatus> =>
    simulationStatus.parse(await request('simulation', undefined, AbortSignal.timeout(SIMULATOR_MS))),
  debrief: async (): Promise<Debrief> => debrief.parse(await request('simulation/debrief')),
  /** Resolves to the reason for refusing, if the simulator did. */
  simulate: async (action: SimulationAction): Promise<string | undefined> =>
    answer.parse(await request('simulation', action)).refusal,
};
