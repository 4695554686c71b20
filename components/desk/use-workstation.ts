import { useQueryClient } from '@tanstack/react-query';
import { useCallback, useEffect, useState } from 'react';
import { api, openLiveSocket } from '../../lib/client/api';
import { Connection } from '../../lib/client/connection';
import { Desk } from '../../lib/client/desk';
import { Store } from '../../lib/client/store';
import type { Layout } from '../../lib/site/model';
import { systemClock as clock } from '../../lib/time/clock';
import type { User } from '../../lib/wire/roles';
import { Camera } from '../diagram/camera';
import { placesOf } from '../diagram/places';
import { extentOf } from '../diagram/scenery';

/** Browsers limit how often the address may be rewritten. */
const ADDRESS_MS = 250;

/** Makes the parts of one workstation, and ties them to the page for as long as it is shown. */
export function useWorkstation(layout: Layout, user: User): { desk: Desk; camera: Camera; onDrawn: () => void } {
  const client = useQueryClient();
  const [drawn, setDrawn] = useState(false);
  const [{ desk, camera, connection }] = useState(() => {
    const store = new Store(layout);
    const made = new Connection(store, {
      open: openLiveSocket,
      clock,
      dropped: () => void client.fetchQuery({ queryKey: ['session'], queryFn: api.session }).catch(() => undefined),
      outdated: () => location.reload(),
    });
    return {
      connection: made,
      desk: new Desk(store, made, user, clock),
      camera: new Camera(
        extentOf(layout),
        layout.views.map(({ box }) => box),
      ),
    };
  });

  // Connecting after the slow work of starting keeps that work from looking like a silent server.
  useEffect(() => {
    if (!drawn) return;
    connection.start();
    return () => connection.stop();
  }, [connection, drawn]);

  useEffect(() => {
    const life = new AbortController();
    let timer: number | undefined;
    // The event's own URL is used, since our rewriting of the address may have overtaken it.
    addEventListener('hashchange', ({ newURL }) => camera.follow(new URL(newURL).hash), life);
    for (const type of ['visibilitychange', 'resume'])
      document.addEventListener(type, () => connection.checkAwake(), life);
    const stops = [
      camera.subscribe(() => {
        clearTimeout(timer);
        timer = window.setTimeout(() => history.replaceState(history.state, '', camera.fragment), ADDRESS_MS);
      }),
      desk.reveal.subscribe((def) =>
        placesOf(def, desk.store.network)
          .slice(0, 1)
          .forEach((at) => camera.reveal(at)),
      ),
    ];
    camera.follow(location.hash);
    return () => {
      life.abort();
      clearTimeout(timer);
      for (const stop of stops) stop();
    };
  }, [desk, camera, connection]);

  return { desk, camera, onDrawn: useCallback(() => setDrawn(true), []) };
}
