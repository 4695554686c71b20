import type { ReactNode } from 'react';
import type { Point } from '../../lib/model/geometry';
import { flashingProps } from '../ui/flash';
import type { Sample } from './legend';
import { palette } from './palette';

export const path = (line: Point[]): string => `M${line.map(({ x, y }) => `${x} ${y}`).join('L')}`;

/** The same drawing instructions that the diagram paints, as SVG. */
export function ShapesSvg({ shapes, words }: Pick<Sample, 'shapes' | 'words'>): ReactNode {
  return (
    <svg viewBox="-4 -33 80 62" width={64} height={50} aria-hidden>
      {shapes.map((shape, index) => {
        const colour = palette[shape.colour];
        const paint =
          shape.width === undefined ? { fill: colour } : { fill: 'none', stroke: colour, strokeWidth: shape.width };
        const props = { ...paint, strokeLinejoin: 'round' as const, ...(shape.flash && flashingProps) };
        if (shape.type === 'circle')
          return <circle key={index} cx={shape.at.x} cy={shape.at.y} r={shape.radius} {...props} />;
        return (
          <path
            key={index}
            d={shape.type === 'polygon' ? `${path(shape.corners)}Z` : shape.lines.map(path).join('')}
            {...props}
          />
        );
      })}
      {words && (
        <text
          x={36}
          y={5}
          textAnchor="middle"
          fontFamily="var(--mono)"
          fontSize={15}
          fontWeight={700}
          fill={palette[words.colour]}
        >
          {words.text}
        </text>
      )}
    </svg>
  );
}
