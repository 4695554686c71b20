import { useMemo } from 'react';
import type { PointerEvent, ReactNode } from 'react';
import type { Store } from '../../lib/client/store';
import { UNREPORTED } from '../../lib/railway/describer/feed-objects';
import { useWatch } from '../ui/use-watch';
import type { Camera } from './camera';
import { placesOf } from './places';
import { path } from './ShapesSvg';

/** The whole site in a strip, with the part on screen and the places that have alarms. */
export function Overview({ store, camera }: { store: Store; camera: Camera }): ReactNode {
  useWatch(store, camera);
  const { left, top, right, bottom } = camera.extent;
  const { visible } = camera;
  const { layout, network } = store;
  const track = useMemo(
    () =>
      layout.legs
        .filter(({ hidden }) => !hidden)
        .map(({ line }) => path(line))
        .join(''),
    [layout],
  );
  const alarmed = store.alarms.flatMap(({ object }) => {
    const def = object === null ? undefined : network.find(object);
    return def ? placesOf(def, network) : [];
  });
  const lost = layout.legs.filter(({ track: id, hidden }) => {
    const view = store.view(id);
    return !hidden && view?.integrity === 'lost' && view.lostBecause !== UNREPORTED;
  });
  const go = ({ buttons, currentTarget, clientX, clientY }: PointerEvent<SVGSVGElement>): void => {
    if (buttons !== 1) return;
    const box = currentTarget.getBoundingClientRect();
    camera.moveTo({
      x: left + ((clientX - box.left) / box.width) * (right - left),
      y: top + ((clientY - box.top) / box.height) * (bottom - top),
    });
  };
  const [x, y] = [Math.max(left, visible.left), Math.max(top, visible.top)];
  return (
    <svg
      className="overview"
      viewBox={`${left} ${top} ${right - left} ${bottom - top}`}
      preserveAspectRatio="none"
      onPointerDown={go}
      onPointerMove={go}
      aria-hidden
    >
      <rect
        x={x}
        y={y}
        width={Math.max(0, Math.min(right, visible.right) - x)}
        height={Math.max(0, Math.min(bottom, visible.bottom) - y)}
      />
      <path d={track} />
      <path className="lost" d={lost.map(({ line }) => path(line)).join('')} />
      <path className="alarmed" d={alarmed.map((at) => `M${at.x} ${at.y}h0.01`).join('')} />
    </svg>
  );
}
