import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { dateAndTime } from '../../../lib/client/time';
import { Bars } from '../../ui/Bars';
import { Table } from '../../ui/Page';
import { usePolled } from '../../ui/use-polled';
import { fetchTrends } from './api';

const seconds = (ms: number | undefined): string =>
  ms === undefined ? 'too few throws' : `${(ms / 1000).toFixed(1)} s`;

export function TrendTables({ desk }: { desk: Desk }): ReactNode {
  const { store } = desk;
  const { points = [], tracks = [] } = usePolled(store, ['trends'], fetchTrends, 2000) ?? {};
  const name = (id: string, warning: string | false): ReactNode => (
    <th scope="row" className={warning ? 'tone-alarm' : undefined}>
      <button className="link" onClick={() => desk.select(store.network.find(id))}>
        {id}
      </button>
      {warning && ` ▲ ${warning}`}
    </th>
  );
  return (
    <div className="page-body trends" tabIndex={0}>
      <Table label="Throw times" headings={['Points', 'To', 'Usual', 'Lately', 'Each throw']}>
        {points
          .toSorted((a, b) => Number(b.slowing) - Number(a.slowing) || a.id.localeCompare(b.id))
          .map(({ id, lie, throwsMs, usualMs, lateMs, slowing }) => (
            <tr key={`${id} ${lie}`}>
              {name(id, slowing && 'slowing')}
              <td>{lie}</td>
              <td>{seconds(usualMs)}</td>
              <td>{seconds(lateMs)}</td>
              <td>
                <Bars values={throwsMs} slots={60} label={`${throwsMs.length} throws`} />
              </td>
            </tr>
          ))}
      </Table>
      <Table label="Flickering tracks" headings={['Track', 'Flickers this hour', 'The last']}>
        {tracks
          .toSorted((a, b) => b.flickers - a.flickers)
          .map(({ id, flickers, lastAt, flickering }) => (
            <tr key={id}>
              {name(id, flickering && 'flickering')}
              <td>{flickers}</td>
              <td>{dateAndTime(lastAt, store.layout.timeZone)}</td>
            </tr>
          ))}
      </Table>
    </div>
  );
}
