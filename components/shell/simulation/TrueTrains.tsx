import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import type { Camera } from '../../diagram/camera';
import { path } from '../../diagram/ShapesSvg';
import { useWatch } from '../../ui/use-watch';
import { useSimulation } from './use-simulation';

/** Where the trains really are, drawn over what the tracks show. */
export function TrueTrains({ desk, camera }: { desk: Desk; camera: Camera }): ReactNode {
  useWatch(camera);
  const { status } = useSimulation(desk, 250);
  return (
    <svg className="true-trains" aria-hidden>
      {status?.running.map(({ id, lines }) => {
        const drawn = lines.map((line) =>
          line.map((at) => camera.siteToPixel(at)).map(({ px, py }) => ({ x: px, y: py })),
        );
        const [behind, head] = drawn.at(-1)?.slice(-2) ?? [];
        if (!behind || !head) return null;
        const degrees = (Math.atan2(head.y - behind.y, head.x - behind.x) * 180) / Math.PI;
        const body = drawn.map((line) => path(line)).join('');
        return (
          <g key={id}>
            <path className="casing" d={body} />
            <path className="body" d={body} />
            <g transform={`translate(${head.x} ${head.y}) rotate(${degrees})`}>
              <path className="head" d="M0 0L-8 -8H-25V8H-8Z" />
              <text transform={`translate(-15 0) rotate(${-degrees})`}>{id}</text>
            </g>
          </g>
        );
      })}
    </svg>
  );
}
