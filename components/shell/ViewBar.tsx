import type { ReactNode } from 'react';
import type { Store } from '../../lib/client/store';
import type { Camera } from '../diagram/camera';
import { Overview } from '../diagram/Overview';
import { useWatch } from '../ui/use-watch';

export function ViewBar({ store, camera, children }: { store: Store; camera: Camera; children: ReactNode }): ReactNode {
  useWatch(camera);
  const drawn = store.layout.legs.length > 0;
  return (
    <nav className="view-bar" aria-label="Views">
      <div className="views">
        {(drawn ? ['Whole site', ...store.layout.views.map(({ name }) => name)] : []).map((name, index) => (
          <button key={index} aria-pressed={camera.view === index} onClick={() => camera.show(index)}>
            {index < 10 && <kbd>{index}</kbd>} {name}
          </button>
        ))}
      </div>
      {drawn && <Overview store={store} camera={camera} />}
      {children}
    </nav>
  );
}
