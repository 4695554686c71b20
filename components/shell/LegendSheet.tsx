import type { ReactNode } from 'react';
import { wholeLegend } from '../diagram/legend';
import { ShapesSvg } from '../diagram/ShapesSvg';
import { browserFeatures } from '../ui/feature';
import { Sheet } from '../ui/Sheet';
import { allPages } from './pages';

const keysOf = (): [string, string][] => [
  ['0 to 9', 'Views'],
  ['Arrows + -', 'Pan and zoom'],
  ['/ or Enter', 'Command line'],
  ...allPages().map(({ shortcut, name, simulationOnly }): [string, string] => [
    shortcut,
    `${name}${simulationOnly ? ', in a simulation' : ''}`,
  ]),
  ['r', 'Replay; then p plays, and , and . step'],
  ['Esc', 'Abandon a selection'],
  ['1 5', 'Set the route from 1 to 5'],
  ['1 x', 'Cancel the route from 1'],
  ['101 n, c, r', 'Key points'],
  ...browserFeatures().flatMap(({ examples = [] }) => examples),
];

export function LegendSheet({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <Sheet title="Legend" onClose={onClose}>
      <div className="legend">
        {Object.entries(wholeLegend()).map(([group, samples]) => (
          <section key={group}>
            <h3>{group}</h3>
            {samples.map(({ meaning, ...sample }) => (
              <figure key={meaning}>
                <ShapesSvg {...sample} />
                <figcaption>{meaning}</figcaption>
              </figure>
            ))}
          </section>
        ))}
      </div>
      <dl className="keys">
        {keysOf().map(([typed, meaning]) => (
          <div key={typed}>
            <dt>
              <kbd>{typed}</kbd>
            </dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </Sheet>
  );
}
