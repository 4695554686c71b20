import type { ReactNode } from 'react';
import { legend } from '../diagram/legend';
import { ShapesSvg } from '../diagram/ShapesSvg';
import { Sheet } from '../ui/Sheet';

const keys = [
  ['0 to 9', 'Views'],
  ['Arrows + -', 'Pan and zoom'],
  ['/ or Enter', 'Command line'],
  ['a, l, m', "Alarms, the log, and the maintainer's page"],
  ['r', 'Replay; then p plays, and , and . step'],
  ['t', 'Trains'],
  ['c, p, u', 'Areas of control, protection, and accounts'],
  ['s', 'Status of links and equipment'],
  ['i', "The instructor's page, in a simulation"],
  ['Esc', 'Abandon a selection'],
  ['1 5', 'Set the route from 1 to 5'],
  ['1 11', 'See a long route'],
  ['1 fleet', 'Set its route again after each train'],
  ['stop AJ', 'All signals in an area to stop'],
  ['1 x', 'Cancel the route from 1'],
  ['101 n, c, r', 'Key points'],
  ['101 block why', 'Block, with a reason'],
  ['interpose 5 1A23', 'Describe a train; also replace, cancel, follow'],
  ['ack', 'Acknowledge the first alarm'],
];

export function LegendSheet({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <Sheet title="Legend" onClose={onClose}>
      <div className="legend">
        {Object.entries(legend).map(([group, samples]) => (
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
        {keys.map(([typed, meaning]) => (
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
