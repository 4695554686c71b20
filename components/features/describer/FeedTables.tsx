import { useEffect } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { isAnyActive } from '../../../lib/features/describer/feed-objects';
import type { FeedAreaDef } from '../../../lib/model/describer';
import { groupBy, unique } from '../../../lib/util/collections';
import { useWatch } from '../../ui/use-watch';
import { Description } from './Description';
import { FeedIndications } from './FeedIndications';
import { useBerths } from './use-berths';

function Area({ desk, area: { id, name, bits } }: { desk: Desk; area: FeedAreaDef }): ReactNode {
  const { store } = desk;
  const source = store.centre.sources.find((each) => each.id === id);
  const loss = store.unheard
    ? 'the server is not being heard'
    : source?.status === 'up'
      ? undefined
      : (source?.reason ?? 'it has not been heard yet');
  const bytes = store.parts.berths.bytesOf(id);
  const signals = groupBy(
    bits.filter(({ type }) => type === 'SIG'),
    (bit) => bit.name,
  );
  const heard = store.parts.berths.all().flatMap((view) => (view.id.startsWith(`${id}:`) ? view.id.slice(3) : []));
  const berths = unique([...signals.keys(), ...heard]).sort();
  return (
    <section aria-label={`Area ${id}`}>
      <h2>
        {name === id ? `Area ${id}` : `${name} (${id})`} {loss && <span className="lost">Integrity lost: {loss}</span>}
      </h2>
      <FeedIndications bits={bits} bytes={bytes} />
      {berths.length === 0 && <p className="dim">No berth has been heard of yet.</p>}
      <ul className="feed-berths">
        {berths.map((berth) => {
          const own = signals.get(berth);
          const off = own && isAnyActive(own, bytes);
          const aspect = off === undefined ? 'unknown' : off ? 'off' : 'on';
          return (
            <li key={berth}>
              <button
                aria-pressed={desk.parts.trains.berth === `${id}:${berth}`}
                onClick={() => desk.parts.trains.select(`${id}:${berth}`)}
              >
                <code>{berth}</code>
                <Description berth={store.parts.berths.view(`${id}:${berth}`)} />
                {own && (
                  <span
                    className={`feed-signal ${aspect}`}
                    role="img"
                    aria-label={`signal ${{ unknown: 'unknown', off: 'clear', on: 'at stop' }[aspect]}`}
                  />
                )}
              </button>
            </li>
          );
        })}
      </ul>
    </section>
  );
}

/** Each area of a feed as a table of its berths and their signals. It stands in for the diagram where nothing is drawn. */
export function FeedTables({ desk, onDrawn }: { desk: Desk; onDrawn?: () => void }): ReactNode {
  useWatch(desk);
  useBerths(desk.store);
  useEffect(() => onDrawn?.(), [onDrawn]);
  return (
    <div className="page-body feed-tables" tabIndex={0}>
      {desk.store.layout.feedAreas.map((area) => (
        <Area key={area.id} desk={desk} area={area} />
      ))}
    </div>
  );
}
