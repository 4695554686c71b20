import { scaleLinear } from 'd3-scale';
import type { ReactNode } from 'react';

const [WIDTH, HEIGHT] = [240, 28];

/** A small chart over time, the latest at the right. `label` must say what a reader who cannot see it would need. */
export function Bars({
  values,
  slots = values.length,
  label,
  limit = Infinity,
}: {
  values: readonly (number | null)[];
  slots?: number;
  label: string;
  limit?: number;
}): ReactNode {
  const heightOf = scaleLinear([0, Math.max(1, ...values.map((value) => value ?? 0))], [0, HEIGHT]);
  const width = WIDTH / Math.max(1, slots);
  const bars = (over: boolean): string =>
    values
      .map((value, index) =>
        value && value > limit === over
          ? `M${WIDTH - (values.length - index) * width} ${HEIGHT}v${-Math.max(1, heightOf(value))}h${width * 0.85}V${HEIGHT}z`
          : '',
      )
      .join('');
  return (
    <svg className="bars" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} preserveAspectRatio="none" role="img" aria-label={label}>
      <path d={bars(false)} />
      <path className="over" d={bars(true)} />
    </svg>
  );
}
