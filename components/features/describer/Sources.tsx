import type { ReactNode } from 'react';
import type { Store } from '../../../lib/client/store';
import { Table } from '../../ui/Page';
import { usePolled } from '../../ui/use-polled';
import { fetchCounts } from './api';

const kinds = { neighbour: 'Neighbour', feed: 'Feed', area: 'Area of a feed' };

/** The describer's links, with how many messages each has had since the server started. */
export function Sources({ store }: { store: Store }): ReactNode {
  const counts = usePolled(store, ['describer counts'], fetchCounts);
  return (
    <Table label="Describer links" headings={['Link', 'Kind', 'State', 'Messages', 'Skipped']}>
      {store.centre.sources.map(({ id, name, kind, status, reason }) => (
        <tr key={id}>
          <th scope="row">{name === id ? id : `${name} (${id})`}</th>
          <td>{kinds[kind]}</td>
          <td className={status === 'up' && !store.unheard ? undefined : 'lost'}>
            {store.unheard
              ? 'Not known'
              : status === 'up'
                ? 'Working'
                : status === 'failed'
                  ? `Not heard: ${reason}`
                  : 'Starting'}
          </td>
          <td>{counts?.[id]?.received}</td>
          <td>{counts?.[id]?.skipped}</td>
        </tr>
      ))}
    </Table>
  );
}
