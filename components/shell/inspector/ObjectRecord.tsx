import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { api } from '../../../lib/client/api';
import type { Desk } from '../../../lib/client/desk';
import { timeOfDay } from '../../../lib/client/time';
import type { ObjectDef } from '../../../lib/model/objects';
import { useStore, useWatch } from '../../ui/use-watch';

const REFRESH_MS = 1000;
/** Bits that were fetched longer ago than this are not shown as if they were current. */
const FRESH_MS = 3000;

/** An object's latest journal entries, and its bits for those who want them. */
export function ObjectRecord({ desk, def }: { desk: Desk; def: ObjectDef }): ReactNode {
  const { store } = desk;
  const [whyOpen, setWhyOpen] = useState(false);
  useStore(store);
  useWatch(store.pulse);
  const [bitsOpen, setBitsOpen] = useState(false);
  const live = store.status === 'live';
  const { data } = useQuery({
    queryKey: ['detail', def.id],
    queryFn: async () => ({ askedAt: store.heardAt ?? 0, ...(await api.detail(def.id)) }),
    refetchInterval: REFRESH_MS,
    gcTime: 0,
    enabled: live,
  });
  if (!data) return null;
  const fresh = live && (store.heardAt ?? 0) - data.askedAt < FRESH_MS;
  const owner = def.kind === 'axleCounter' ? 'Axle counter' : '';
  return (
    <>
      <details className="reasons" onToggle={({ currentTarget }) => setWhyOpen(currentTarget.open)}>
        <summary>Why is {owner ? 'its axle counter' : 'it'} like this?</summary>
        {whyOpen && !fresh && <p className="lost">That is not known.</p>}
        {whyOpen &&
          fresh &&
          data.why.map(({ heading, reasons }) => (
            <div key={heading}>
              <strong>{heading}</strong>
              {reasons.map(({ text, object }) => (
                <p key={text}>
                  {object && object !== def.id ? (
                    <button className="link" onClick={() => desk.select(store.network.find(object))}>
                      {text}
                    </button>
                  ) : (
                    text
                  )}
                </p>
              ))}
            </div>
          ))}
      </details>
      <details open>
        <summary>{owner ? `${owner} events` : 'Recent events'}</summary>
        <ul className="events">
          {data.events.slice(0, 8).map(({ seq, at, text }) => (
            <li key={seq}>
              <time>{timeOfDay(at, store.layout.timeZone)}</time> <span>{text}</span>
            </li>
          ))}
        </ul>
      </details>
      <details onToggle={({ currentTarget }) => setBitsOpen(currentTarget.open)} hidden={data.bits.length === 0}>
        <summary>{owner ? `${owner} bits` : 'Bits'}</summary>
        <ul className="bits">
          {bitsOpen &&
            data.bits.map(({ name, direction, meaning, address, level }) => (
              <li key={name}>
                <code>{name}</code>
                {fresh && level !== null ? <code>{Number(level)}</code> : <code className="lost">?</code>}
                <span className="dim">
                  {meaning}. {direction === 'control' ? 'Control to' : 'From'} {address}
                </span>
              </li>
            ))}
        </ul>
      </details>
    </>
  );
}
