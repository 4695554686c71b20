import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { timeOfDay } from '../../../lib/client/time';
import { Field } from '../../ui/Field';
import { Choice, Page, Table } from '../../ui/Page';
import { usePolled } from '../../ui/use-polled';
import { useWatch } from '../../ui/use-watch';
import { fetchTrains } from './api';
import { ConfirmButton } from './ConfirmButton';
import { Description } from './Description';
import { FeedTables } from './FeedTables';
import { Sources } from './Sources';
import { useBerths } from './use-berths';

const SHOWN_HISTORY = 6;

function Trains({ desk, filter }: { desk: Desk; filter: string }): ReactNode {
  const { store } = desk;
  const histories = new Map(usePolled(store, ['trains'], fetchTrains)?.map(({ train, history }) => [train, history]));
  const trains = store.parts.berths
    .trains()
    .filter(({ id, description }) => `${description} ${id}`.toLowerCase().includes(filter.trim().toLowerCase()))
    .sort((a, b) => (a.description ?? '').localeCompare(b.description ?? '') || (a.train ?? 0) - (b.train ?? 0));
  if (trains.length === 0) return <p className="dim">{filter ? 'No train matches' : 'No berth holds a description'}</p>;
  return (
    <Table label="Trains" headings={['Train', 'Berth', 'Area', 'Since', 'Came by', 'Actions']}>
      {trains.map((view) => {
        const { id, train, at, doubt } = view;
        const { interlocking = id.slice(0, 2), source } = store.parts.berths.defs.get(id) ?? {};
        const area =
          [...store.layout.interlockings, ...store.layout.feedAreas].find((each) => each.id === interlocking) ??
          store.centre.sources.find((each) => each.id === source);
        const before =
          histories.get(train)?.filter(({ berth }, index, all) => berth !== id && berth !== all[index - 1]?.berth) ??
          [];
        return (
          <tr key={train}>
            <th scope="row">
              <Description berth={view} />
            </th>
            <td>
              <button className="link" onClick={() => desk.parts.trains.select(id)}>
                {id}
              </button>{' '}
              {doubt && <span className="lost">Last known: {doubt}</span>}
            </td>
            <td>{area?.name}</td>
            <td>{at !== null && <time>{timeOfDay(at, store.layout.timeZone)}</time>}</td>
            <td className="dim">
              {before
                .slice(-SHOWN_HISTORY)
                .map(({ berth }) => berth)
                .join(' › ')}
            </td>
            <td>
              <button onClick={() => desk.parts.trains.follow(desk.parts.trains.following === train ? undefined : id)}>
                {desk.parts.trains.following === train ? 'Stop following' : 'Follow'}
              </button>{' '}
              <ConfirmButton desk={desk} id={id} />
            </td>
          </tr>
        );
      })}
    </Table>
  );
}

export function TrainsPage({ desk, onClose }: { desk: Desk; onClose: () => void }): ReactNode {
  const { store } = desk;
  useWatch(desk);
  useBerths(store);
  const [tab, setTab] = useState('Trains');
  const [filter, setFilter] = useState('');
  const { feedAreas, legs } = store.layout;
  const tabs = [
    'Trains',
    ...(feedAreas.length > 0 && legs.length > 0 ? ['Feeds'] : []),
    ...(store.centre.sources.length > 0 ? ['Links'] : []),
  ];
  const tools = (
    <>
      {tabs.length > 1 && <Choice label="Show" choices={tabs} chosen={tab} onChoose={setTab} />}
      {tab === 'Trains' && <Field label="Find a train" value={filter} onChange={setFilter} />}
    </>
  );
  return (
    <Page title="Trains" tools={tools} onClose={onClose}>
      {tab === 'Feeds' ? (
        <FeedTables desk={desk} />
      ) : (
        <div className="page-body" tabIndex={0}>
          {tab === 'Trains' ? <Trains desk={desk} filter={filter} /> : <Sources store={store} />}
        </div>
      )}
    </Page>
  );
}
