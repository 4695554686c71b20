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
  const top = Math.max(1, ...values.map((value) => value ?? 0));
  const width = WIDTH / Math.max(1, slots);
  const bars = (over: boolean): string =>
    values
      .map((value, index) =>
        value && value > limit === over
          ? `M${WIDTH - (values.length - index) * width} ${HEIGHT}v${-Math.max(1, (value / top) * HEIGHT)}h${width * 0.85}V${HEIGHT}z`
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
