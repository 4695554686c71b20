import { useEffect } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../lib/client/desk';
import { groupBy, unique } from '../../lib/collections';
import { isActive } from '../../lib/railway/describer/feed-objects';
import type { FeedAreaDef } from '../../lib/site/model';
import { useWatch } from '../ui/use-watch';
import { Description } from './Description';

function Area({ desk, area: { id, name, bits } }: { desk: Desk; area: FeedAreaDef }): ReactNode {
  const { store } = desk;
  const source = store.centre.sources.find((each) => each.id === id);
  const loss = store.unheard
    ? 'the server is not being heard'
    : source?.status === 'up'
      ? undefined
      : (source?.reason ?? 'it has not been heard yet');
  const bytes = store.berths.bytesOf(id);
  const byType = groupBy(bits, ({ type }) => type);
  const signals = new Map(byType.get('SIG')?.map((bit) => [bit.name, bit]));
  const heard = store.berths.all().flatMap((view) => (view.id.startsWith(`${id}:`) ? view.id.slice(3) : []));
  const berths = unique([...signals.keys(), ...heard]).sort();
  const others = (label: string, wanted: (type: string) => boolean): ReactNode => {
    const own = bits.filter(({ type }) => wanted(type));
    const active = own.filter((bit) => isActive(bit, bytes));
    const unknown = own.filter((bit) => isActive(bit, bytes) === undefined).length;
    return (
      own.length > 0 && (
        <p>
          <span className="dim">{label}:</span>{' '}
          {active.map((bit) => (bit.type === 'RTE' ? bit.name : `${bit.type} ${bit.name}`)).join(', ') ||
            (unknown < own.length && 'none')}{' '}
          {unknown > 0 && (
            <span className="lost">
              {unknown} of {own.length} unknown
            </span>
          )}
        </p>
      )
    );
  };
  return (
    <section aria-label={`Area ${id}`}>
      <h2>
        {name === id ? `Area ${id}` : `${name} (${id})`} {loss && <span className="lost">Integrity lost: {loss}</span>}
      </h2>
      {others('Routes set', (type) => type === 'RTE')}
      {others('Other indications', (type) => type !== 'RTE' && type !== 'SIG')}
      {berths.length === 0 && <p className="dim">No berth has been heard of yet.</p>}
      <ul className="feed-berths">
        {berths.map((berth) => {
          const bit = signals.get(berth);
          const off = bit && isActive(bit, bytes);
          const aspect = off === undefined ? 'unknown' : off ? 'off' : 'on';
          return (
            <li key={berth}>
              <button aria-pressed={desk.berth === `${id}:${berth}`} onClick={() => desk.selectBerth(`${id}:${berth}`)}>
                <code>{berth}</code>
                <Description berth={store.berths.view(`${id}:${berth}`)} />
                {bit && (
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
  useWatch(desk.store, desk);
  useEffect(() => onDrawn?.(), [onDrawn]);
  return (
    <div className="page-body feed-tables" tabIndex={0}>
      {desk.store.layout.feedAreas.map((area) => (
        <Area key={area.id} desk={desk} area={area} />
      ))}
    </div>
  );
}
