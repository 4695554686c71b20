import { useMemo } from 'react';
import type { PointerEvent, ReactNode } from 'react';
import type { Store } from '../../lib/client/store';
import type { Box } from '../../lib/model/geometry';
import type { Network } from '../../lib/model/network';
import { isFlood } from '../../lib/railway/alarms/order';
import { UNREPORTED } from '../../lib/railway/views';
import type { Alarm } from '../../lib/wire/alarms';
import { useAlarms } from '../ui/use-alarms';
import { useStore, useWatch } from '../ui/use-watch';
import type { Camera } from './camera';
import { path } from './ShapesSvg';
import { placesOf } from './symbols';

/** The strip is this many marks wide and high, and marks that would cover each other are drawn once. */
const [ACROSS, DOWN] = [120, 12];

function marksOf(alarms: readonly Alarm[], network: Network, { left, top, right, bottom }: Box): string {
  const cells = new Map<number, string>();
  for (const { object } of alarms) {
    const def = network.find(object ?? '');
    for (const { x, y } of def ? placesOf(def, network) : []) {
      const cell =
        Math.round(((x - left) / (right - left)) * ACROSS) * (DOWN + 1) +
        Math.round(((y - top) / (bottom - top)) * DOWN);
      if (!cells.has(cell)) cells.set(cell, `M${x} ${y}h0.01`);
    }
  }
  return [...cells]
    .sort(([a], [b]) => a - b)
    .map(([, mark]) => mark)
    .join('');
}

const lostPath = (store: Store): string =>
  store.layout.legs
    .flatMap(({ track, hidden, line }) => {
      const view = store.view(track);
      return !hidden && view?.integrity === 'lost' && view.lostBecause !== UNREPORTED ? path(line) : [];
    })
    .join('');

/** The whole site in a strip, with the part on screen and the places that have alarms. */
export function Overview({ store, camera }: { store: Store; camera: Camera }): ReactNode {
  useWatch(camera);
  const integrityVersion = useStore(store, 'integrity');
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
  const alarms = useAlarms(store);
  const marks = useMemo(() => {
    const isOwn = (alarm: Alarm): boolean => !isFlood(alarm.under);
    const of = (some: Alarm[]): string => marksOf(some, network, camera.extent);
    return { own: of(alarms.filter(isOwn)), flooded: of(alarms.filter((alarm) => !isOwn(alarm))) };
  }, [alarms, network, camera]);
  // eslint-disable-next-line react-hooks/exhaustive-deps -- the store changes in place, and the version says when
  const lost = useMemo(() => lostPath(store), [store, integrityVersion]);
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
      <path className="lost" d={lost} />
      <path className="alarmed flooded" d={marks.flooded} />
      <path className="alarmed" d={marks.own} />
    </svg>
  );
}
