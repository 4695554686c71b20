import { useMemo, useState } from 'react';
import type { ComponentType, ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { dateAndTime } from '../../../lib/client/time';
import { isFree } from '../../../lib/features/areas/control';
import { handoverOf } from '../../../lib/features/areas/handover';
import type { AreaView } from '../../../lib/features/areas/wire';
import { isFlood } from '../../../lib/railway/alarms/order';
import { mayControl, maySupervise } from '../../../lib/wire/roles';
import { browserFeatures } from '../../ui/feature';
import { Page, Table } from '../../ui/Page';
import { useAlarms } from '../../ui/use-alarms';
import { useStore } from '../../ui/use-watch';
import { HandoverSheet } from './HandoverSheet';

declare module '../../ui/feature' {
  interface BrowserFeature {
    /** After an area's name, on the page of areas. */
    BesideArea?: ComponentType<{ desk: Desk; area: AreaView }>;
  }
}

function deskWords({ holder, terms, gone, offeredTo, forced }: AreaView): string {
  if (holder === null) return 'No desk';
  const note = gone
    ? 'desk has gone'
    : forced
      ? `taken by force from ${forced.from}: ${forced.reason}`
      : { borrowed: 'a program, while connected', reserved: 'yet to sign in', held: '', free: '' }[terms];
  return `${holder}${note && ` (${note})`}${offeredTo ? `, offered to ${offeredTo}` : ''}`;
}

function Actions({ desk, area, read }: { desk: Desk; area: AreaView; read: (force: boolean) => void }): ReactNode {
  const { store, user } = desk;
  const own = area.holder === user.name;
  const button = (label: string, name: string, to?: string): ReactNode => (
    <button key={label} onClick={(event) => event.detail > 1 || desk.send(name, area.id, { to })}>
      {label}
    </button>
  );
  const others = store.centre.desks.filter((name) => name !== user.name);
  return (
    <div className="buttons">
      {(isFree(area) || (own && area.terms === 'borrowed')) && button('Take control', 'area.take')}
      {own && !area.offeredTo && others.map((name) => button(`Offer to ${name}`, 'area.offer', name))}
      {own && area.offeredTo && button('Withdraw offer', 'area.decline')}
      {own && button('Give up', 'area.release')}
      {area.offeredTo === user.name && (
        <>
          <button className="primary" onClick={() => read(false)}>
            Read handover…
          </button>
          {button('Decline', 'area.decline')}
        </>
      )}
      {!own && !isFree(area) && (maySupervise(user.role) || area.gone) && (
        <button onClick={() => read(true)}>Take by force…</button>
      )}
    </div>
  );
}

export function AreasPage({ desk, onClose }: { desk: Desk; onClose: () => void }): ReactNode {
  const { store, user } = desk;
  useStore(store, 'objects', 'centre');
  const all = useAlarms(store);
  const standing = useMemo(() => all.filter(({ under }) => !isFlood(under)), [all]);
  const [reading, setReading] = useState<{ id: string; holder: string | null; force: boolean }>();
  const { areas, desks } = store.centre;
  const read = areas.find(
    ({ id, holder, offeredTo }) =>
      id === reading?.id && holder === reading.holder && (reading.force || offeredTo === user.name),
  );
  const controls = mayControl(user.role);
  const row = (area: AreaView): ReactNode => {
    const { inForce, alarms } = handoverOf(area, store, standing);
    const own = area.holder === user.name;
    return (
      <tr key={area.id}>
        <th scope="row">
          <strong>{area.id}</strong> {area.name}{' '}
          {browserFeatures().map(
            ({ BesideArea }, index) => BesideArea && <BesideArea key={index} desk={desk} area={area} />,
          )}
        </th>
        <td className={area.gone ? 'refused' : area.holder ? undefined : 'dim'}>{deskWords(area)}</td>
        <td>{area.since !== null && <time>{dateAndTime(area.since, store.layout.timeZone)}</time>}</td>
        <td>
          {inForce.length + alarms.length === 0 ? (
            <span className="dim">Nothing</span>
          ) : (
            <details>
              <summary>
                {inForce.length} in force, {alarms.length} {alarms.length === 1 ? 'alarm' : 'alarms'}
              </summary>
              {[...inForce.map(({ text }) => text), ...alarms.map(({ message }) => `Alarm: ${message}`)].map((text) => (
                <p key={text}>{text}</p>
              ))}
            </details>
          )}
        </td>
        <td>
          {controls && (
            <Actions
              desk={desk}
              area={area}
              read={(force) => setReading({ id: area.id, holder: area.holder, force })}
            />
          )}
        </td>
        <td>
          <div className="buttons">
            {area.stopped && <strong className="refused">Held at stop</strong>}
            {(own || maySupervise(user.role) || (controls && (area.gone || isFree(area)))) && (
              <button className="danger" onClick={(event) => event.detail > 1 || desk.send('area.stop', area.id)}>
                All signals to stop
              </button>
            )}
            {own && area.stopped && <button onClick={() => desk.send('area.resume', area.id)}>Resume</button>}
          </div>
        </td>
      </tr>
    );
  };
  return (
    <Page
      title="Areas of control"
      tools={!store.unheard && <span className="dim">Desks connected: {desks.join(', ') || 'none'}</span>}
      onClose={onClose}
    >
      <div className="page-body areas" tabIndex={0}>
        {store.unheard ? (
          <p className="lost">Who controls what is not known.</p>
        ) : (
          <Table label="Areas" headings={['Area', 'Desk', 'Since', 'To know', 'Control', 'Emergency']}>
            {areas.map(row)}
          </Table>
        )}
      </div>
      {reading && read && !store.unheard && (
        <HandoverSheet desk={desk} area={read} force={reading.force} onClose={() => setReading(undefined)} />
      )}
    </Page>
  );
}
