import { useEffect, useRef, useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { berthBarred } from '../../../lib/features/describer/commands';
import { nameOf } from '../../../lib/railway/picture';
import { Field } from '../../ui/Field';
import { usePolled } from '../../ui/use-polled';
import { fetchTrains } from './api';
import { ConfirmButton } from './ConfirmButton';
import { Description } from './Description';
import { History } from './History';
import { useBerths } from './use-berths';

/** What a berth holds, and the means to change that. */
export function BerthControls({ desk, id, focus }: { desk: Desk; id: string; focus?: boolean }): ReactNode {
  const [typed, setTyped] = useState('');
  /** The train that was there when typing began. */
  const [meant, setMeant] = useState<number | null>();
  const form = useRef<HTMLFormElement>(null);
  const [focuses] = useState(focus);
  // `autoFocus` would come while the menu that led here still has the rest of the page inert.
  useEffect(() => void (focuses && form.current?.querySelector('input')?.focus()), [focuses]);
  const { store, user } = desk;
  useBerths(store);
  const view = store.parts.berths.view(id);
  const barred = berthBarred(id, store.parts.berths, store, user);
  const held = Boolean(view?.description);
  const queues = held && desk.parts.trains.refusal('berth.interpose', id, '0000') === undefined;
  const give = (name: 'berth.interpose' | 'berth.replace'): void => {
    if (meant !== view?.train) {
      setTyped('');
      return desk.tell('refused', `Berth ${id} changed while you were typing, so nothing was sent`);
    }
    desk.parts.trains.describe(name, id, typed);
    if (!desk.parts.trains.refusal(name, id, typed)) setTyped('');
  };
  const following = held && desk.parts.trains.following === view?.train;
  return (
    <section aria-label={`Berth ${id}`} className="berth">
      <div className="buttons">
        <Description berth={view} />
        {held && !view?.note && (
          <button aria-pressed={following} onClick={() => desk.parts.trains.follow(following ? undefined : id)}>
            {following ? 'Stop following' : 'Follow'}
          </button>
        )}
        {held && !barred && (
          <button onClick={(event) => event.detail > 1 || desk.parts.trains.describe('berth.cancel', id)}>
            Cancel description
          </button>
        )}
      </div>
      {view?.note && <p className="dim">Not a train: {view.note}</p>}
      {view?.doubt && <p className="lost">Last known: {view.doubt}</p>}
      <ConfirmButton desk={desk} id={id} />
      {barred ? (
        <p className="dim">{barred}.</p>
      ) : (
        <form
          ref={form}
          className="buttons"
          onSubmit={(event) => (event.preventDefault(), give(held ? 'berth.replace' : 'berth.interpose'))}
        >
          <Field
            label="Description"
            placeholder="1A23"
            maxLength={4}
            value={typed}
            onChange={(text) => (typed || setMeant(view?.train), setTyped(text.toUpperCase()))}
          />
          <button disabled={!typed}>{held ? 'Replace' : 'Interpose'}</button>
          {queues && (
            <button type="button" disabled={!typed} onClick={() => give('berth.interpose')}>
              Queue behind
            </button>
          )}
        </form>
      )}
    </section>
  );
}

export function BerthPanel({ desk, id }: { desk: Desk; id: string }): ReactNode {
  const { store } = desk;
  useBerths(store);
  const view = store.parts.berths.view(id);
  const trains = usePolled(store, ['trains'], fetchTrains);
  const history = trains?.find(({ train }) => train === view?.train)?.history;
  const signal = store.network.find(store.parts.berths.defs.get(id)?.signal ?? '');
  return (
    <>
      <div role="status" aria-atomic>
        <header>
          <h2>Berth {id}</h2>
          <button onClick={() => desk.select(undefined)}>Close</button>
        </header>
        {signal && (
          <button className="link" onClick={() => desk.select(signal)}>
            At {nameOf(signal)}
          </button>
        )}
      </div>
      <BerthControls key={desk.parts.trains.choices} desk={desk} id={id} focus={!view?.description} />
      {history && (
        <section>
          <h3>History</h3>
          <History history={history} timeZone={store.layout.timeZone} />
        </section>
      )}
    </>
  );
}
