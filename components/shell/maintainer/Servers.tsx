import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import type { ServerView } from '../../../lib/wire/servers';
import { maySupervise } from '../../../lib/wire/roles';
import { marks } from '../status/marks';
import type { Tone } from '../status/marks';
import { Confirm } from '../../ui/Confirm';
import { Table } from '../../ui/Page';

const duties = { active: 'Active', standby: 'Standby', viewer: 'Viewer server' };
const states = { ready: 'Up to date', behind: 'Behind', gone: 'Not heard' };
const nodeStates = { ready: 'Working', behind: 'Not keeping up with the others', unreached: 'Cannot be reached' };

const toneOf = ({ role, status, trouble }: ServerView): Tone =>
  status === 'gone' ? 'lost' : status === 'behind' || trouble ? 'alarm' : role === 'active' ? 'active' : 'normal';

/** A cluster's servers. */
export function Servers({ desk }: { desk: Desk }): ReactNode {
  const [asked, setAsked] = useState<string>();
  const { servers } = desk.store.centre;
  if (!servers) return null;
  const active = servers.find(({ role }) => role === 'active');
  const mayTakeOver = ({ role, status }: ServerView): boolean => role === 'standby' && status === 'ready';
  const chosen = servers.find((server) => server.name === asked && mayTakeOver(server));
  const supervises = maySupervise(desk.user.role);
  const row = (server: ServerView): ReactNode => {
    const { name, role, status, url, revision, trouble } = server;
    const differs = revision !== active?.revision;
    return (
      <tr key={name}>
        <th scope="row">{name}</th>
        <td>{duties[role]}</td>
        <td className={`tone-${toneOf(server)}`}>
          {marks[toneOf(server)]} {role === 'active' ? 'Working the railway' : states[status]}
          {differs &&
            status === 'ready' &&
            (role === 'viewer' ? ', but shows nothing as live' : ', but will not take over by itself')}
          {trouble && status !== 'gone' && `: ${trouble}`}
        </td>
        <td>{url}</td>
        <td className={differs ? 'tone-alarm' : undefined}>
          {differs ? `${marks.alarm} ${revision} differs` : revision}
        </td>
        <td>
          {supervises && mayTakeOver(server) && <button onClick={() => setAsked(name)}>Change over…</button>}
          {supervises && status === 'gone' && <button onClick={() => desk.send('server.forget', name)}>Forget</button>}
        </td>
      </tr>
    );
  };
  return (
    <>
      <Table label="Servers" headings={['Server', 'Duty', 'State', 'Address', 'Site revision', 'Actions']}>
        {servers.toSorted((a, b) => a.name.localeCompare(b.name)).map(row)}
      </Table>
      {active?.nodes && (
        <Table label="NATS nodes" headings={['NATS node', 'State']}>
          {active.nodes.map(({ name, status }) => {
            const tone = status === 'ready' ? 'normal' : 'alarm';
            return (
              <tr key={name}>
                <th scope="row">{name}</th>
                <td className={`tone-${tone}`}>
                  {marks[tone]} {nodeStates[status]}
                </td>
              </tr>
            );
          })}
        </Table>
      )}
      {chosen && (
        <Confirm
          title={`Change over to server ${chosen.name}`}
          sure="The signallers have been told"
          action="Change over"
          about={chosen.revision}
          onConfirm={() => (setAsked(undefined), desk.send('server.changeOver', chosen.name))}
          onClose={() => setAsked(undefined)}
        >
          <p>
            Every desk loses the railway for a second or two. Fleeting goes off, and a command in flight is not
            completed.
          </p>
          {chosen.revision !== active?.revision && (
            <p className="refused">It has another revision of the site, which will then be in force.</p>
          )}
        </Confirm>
      )}
    </>
  );
}
