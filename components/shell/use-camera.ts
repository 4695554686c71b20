import { useEffect, useState } from 'react';
import type { Desk } from '../../lib/client/desk';
import { Camera } from '../diagram/camera';
import { extentOf } from '../diagram/scenery';
import { placesOf } from '../diagram/symbols';

/** Browsers limit how often the address may be rewritten. */
const ADDRESS_MS = 250;

/** A camera on a desk's layout, which follows the page's address and is written back to it. */
export function useCamera(desk: Desk): Camera {
  const { layout, network } = desk.store;
  const [camera] = useState(
    () =>
      new Camera(
        extentOf(layout),
        layout.views.map(({ box }) => box),
      ),
  );
  useEffect(() => {
    const life = new AbortController();
    let timer: number | undefined;
    // The event's own URL is used, since our rewriting of the address may have overtaken it.
    addEventListener('hashchange', ({ newURL }) => camera.follow(new URL(newURL).hash), life);
    const stops = [
      camera.subscribe(() => {
        clearTimeout(timer);
        timer = window.setTimeout(() => history.replaceState(history.state, '', camera.fragment), ADDRESS_MS);
      }),
      desk.revealPlace.subscribe((at) => camera.reveal(at)),
      desk.reveal.subscribe((def) =>
        placesOf(def, network)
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
  }, [desk, network, camera]);
  return camera;
}
