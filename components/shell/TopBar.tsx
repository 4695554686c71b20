import { useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '../../lib/client/api';
import type { Desk } from '../../lib/client/desk';
import type { Store } from '../../lib/client/store';
import { timeOfDay } from '../../lib/client/time';
import { describeSide } from '../../lib/railway/kinds/mastership/sides';
import { messageOf } from '../../lib/util/errors';
import type { LinkView } from '../../lib/wire/links';
import { HEARTBEAT_MS } from '../../lib/wire/messages';
import { maySupervise } from '../../lib/wire/roles';
import { FeatureSlot } from '../ui/FeatureSlot';
import { useStore, useWatch } from '../ui/use-watch';
import { SimulationLabel } from './simulation/SimulationLabel';

/** Both the time and the mark come from the server's messages, so both stop when those do. */
function Liveness({ store }: { store: Store }): ReactNode {
  useStore(store);
  useWatch(store.pulse);
  const at = store.status === 'live' ? store.heardAt : undefined;
  const lit = at === undefined ? undefined : Math.floor(at / HEARTBEAT_MS) % 4;
  return (
    <>
      <span className="liveness" role="img" aria-label={at === undefined ? 'Server not heard' : 'Server live'}>
        {[0, 1, 2, 3].map((index) => (
          <i key={index} className={index === lit ? 'lit' : undefined} />
        ))}
      </span>
      <time className="clock" title={store.layout.timeZone}>
        {at === undefined ? '--:--:--' : timeOfDay(at, store.layout.timeZone)}
      </time>
    </>
  );
}

function LinkHealth({ link, live }: { link: LinkView; live: boolean }): ReactNode {
  const down = link.stations.filter(({ status }) => status !== 'up');
  const words = !live
    ? 'unknown'
    : down.length === 0
      ? 'working'
      : down.length < link.stations.length
        ? 'partly failed'
        : down[0]?.status;
  const detail = live
    ? down.map(({ address, reason }) => `Station ${address}: ${reason ?? 'starting'}`).join('. ')
    : '';
  const weak = link.sides?.sides.find(
    ({ status, refusals }) => (status !== 'up' && status !== 'starting') || refusals.length > 0,
  );
  if (words === 'working' && (weak || link.sides?.disagreeing.length)) {
    const trouble = !weak
      ? 'sides disagree'
      : weak.status === 'up'
        ? 'refuses controls'
        : `side ${weak.side} ${weak.status}`;
    return (
      <li className="degraded" title={weak && describeSide(weak)} aria-label={`Link ${link.id} ${trouble}`}>
        ▲ {link.id} {trouble}
      </li>
    );
  }
  return (
    <li className={words === 'working' ? 'working' : 'failed'} title={detail} aria-label={`Link ${link.id} ${words}`}>
      {words === 'working' ? `● ${link.id}` : `✕ ${link.id} ${words}`}
    </li>
  );
}

export function TopBar({
  desk,
  simulated,
  onOpen,
}: {
  desk: Desk;
  simulated: boolean;
  onOpen: (route: string) => void;
}): ReactNode {
  const { store, user } = desk;
  useStore(store, 'links');
  const known = !store.unheard && !store.behindAlarm;
  const client = useQueryClient();
  const signOut = (): void =>
    void api.signOut().then(
      () => client.invalidateQueries({ queryKey: ['session'] }),
      (error: unknown) => desk.tell('failed', `Not signed out: ${messageOf(error)}`),
    );
  return (
    <header className="top-bar">
      <h1>{store.layout.name}</h1>
      {simulated && <SimulationLabel desk={desk} />}
      {store.layout.feedAreas.some(({ recorded }) => recorded) && <strong className="recorded-label">RECORDING</strong>}
      <FeatureSlot name="Summary" desk={desk} open={onOpen} />
      <ul className="links" aria-label="Links">
        {store.links.map((link) => (
          <LinkHealth key={link.id} link={link} live={known} />
        ))}
        <FeatureSlot name="Links" desk={desk} />
      </ul>
      <span className="wide-only">
        {user.name}
        {user.name !== user.role && <span className="dim"> {user.role}</span>}
      </span>
      {maySupervise(user.role) && (
        <button className="wide-only" onClick={() => onOpen('users')}>
          Accounts
        </button>
      )}
      <button onClick={signOut}>Sign out</button>
      <Liveness store={store} />
    </header>
  );
}
