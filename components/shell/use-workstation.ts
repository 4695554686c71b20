import { useQueryClient } from '@tanstack/react-query';
import { useCallback, useEffect, useState } from 'react';
import { api, isUpgraded } from '../../lib/client/api';
import { Connection } from '../../lib/client/connection';
import { Desk } from '../../lib/client/desk';
import { findActive, lacksAny, openLiveSocket, reload } from '../../lib/client/servers';
import { Store } from '../../lib/client/store';
import type { Layout } from '../../lib/model/site';
import { systemClock as clock } from '../../lib/util/time/clock';
import type { User } from '../../lib/wire/roles';

/** Makes a live desk, and keeps it connected for as long as it is shown. */
export function useWorkstation(layout: Layout, user: User): { desk: Desk; onDrawn: () => void } {
  const client = useQueryClient();
  const [drawn, setDrawn] = useState(false);
  const [{ desk, connection }] = useState(() => {
    const store = new Store(layout);
    const made = new Connection(store, {
      open: openLiveSocket,
      clock,
      dropped: () => void client.fetchQuery({ queryKey: ['session'], queryFn: api.session }).catch(() => undefined),
      find: findActive,
      upgraded: isUpgraded,
      outdated: reload,
    });
    return { connection: made, desk: new Desk(store, made, user, clock) };
  });

  // Connecting after the slow work of starting keeps that work from looking like a silent server.
  useEffect(() => {
    if (!drawn) return;
    const life = new AbortController();
    for (const type of ['visibilitychange', 'resume'])
      document.addEventListener(type, () => connection.checkAwake(), life);
    addEventListener('beforeprint', () => connection.printing(), life);
    connection.start();
    return () => {
      life.abort();
      connection.stop();
    };
  }, [connection, drawn]);

  useEffect(() => {
    const { store } = desk;
    const unsubscribe = store.subscribe(() => {
      if (!lacksAny(store.centre.servers?.flatMap(({ role, url }) => (role === 'viewer' ? [] : url)) ?? [])) return;
      unsubscribe();
      reload();
    });
    return unsubscribe;
  }, [desk]);

  return { desk, onDrawn: useCallback(() => setDrawn(true), []) };
}
