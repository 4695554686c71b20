import { useCallback, useEffect, useLayoutEffect, useMemo, useState } from 'react';
import type { ReactNode } from 'react';
import { Desk } from '../../../lib/client/desk';
import type { Player } from '../../../lib/client/player';
import { Store } from '../../../lib/client/store';
import type { Layout } from '../../../lib/model/site';
import type { Frame } from '../../../lib/railway/api/frame';
import { titleOf } from '../../../lib/railway/picture';
import { systemClock } from '../../../lib/util/time/clock';
import { RailwayView } from '../../diagram/RailwayView';
import { FeatureSlot } from '../../ui/FeatureSlot';
import { useStore, useWatch } from '../../ui/use-watch';
import { partsOf, State } from '../inspector/Inspector';
import { useCamera } from '../use-camera';
import { useKeys } from '../use-keys';
import { ViewBar } from '../ViewBar';

const nowhere = { send: (): void => undefined, declined: (): void => undefined };

export function Scene({
  layout,
  frame,
  player,
  onDrawn,
}: {
  layout: Layout;
  frame: Frame;
  player: Player;
  onDrawn?: () => void;
}): ReactNode {
  const [desk] = useState(() => new Desk(new Store(layout), nowhere, { name: 'replay', role: 'viewer' }, systemClock));
  const { store, selected } = desk;
  const camera = useCamera(desk);
  useWatch(desk);
  useStore(store, 'objects');
  useLayoutEffect(
    () =>
      store.apply(
        {
          ...frame,
          objects: frame.objects.filter((view) => JSON.stringify(view) !== JSON.stringify(store.view(view.id))),
        },
        true,
      ),
    [store, frame],
  );
  const keys = useMemo(
    () => ({
      ',': () => player.step('back'),
      '.': () => player.step('on'),
      p: () => (player.playing ? player.pause() : player.play()),
    }),
    [player],
  );
  useKeys(desk, camera, keys);
  useEffect(() => () => desk.abandon(), [desk]);
  const drawn = useCallback(() => onDrawn?.(), [onDrawn]);

  return (
    <>
      <ViewBar store={store} camera={camera}>
        {null}
      </ViewBar>
      <main>
        <div className="canvas-area">
          <RailwayView desk={desk} camera={camera} onDrawn={drawn} />
        </div>
        <aside className={selected ? 'side-panel selected' : 'side-panel'} aria-label="At that moment" tabIndex={0}>
          {selected && (
            <div>
              <header>
                <h2>{titleOf(selected)}</h2>
                <button onClick={() => desk.select(undefined)}>Close</button>
              </header>
              {partsOf(selected, store.network).map((part) => (
                <State key={part.id} store={store} def={part} />
              ))}
            </div>
          )}
          <FeatureSlot name="Replayed" desk={desk} />
        </aside>
      </main>
    </>
  );
}
