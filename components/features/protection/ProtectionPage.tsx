import { useState } from 'react';
import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';
import type { Desk } from '../../../lib/client/desk';
import type { Store } from '../../../lib/client/store';
import { yearAndTime } from '../../../lib/client/time';
import type { WorksiteView } from '../../../lib/features/protection/wire';
import { mayControl } from '../../../lib/wire/roles';
import { Page } from '../../ui/Page';
import { useStore, useWatch } from '../../ui/use-watch';
import { LiftWorksite } from './LiftWorksite';
import { Register } from './Register';

const UNKNOWN = 'The server is not being heard, so what is in force is not known.';

const useRegister = (store: Store): number => useStore(store, 'restrictions', 'integrity', 'centre');

/** What a printer is given in place of the desk, whenever this page is open. */
function Printed({ desk, simulated }: { desk: Desk; simulated: boolean }): ReactNode {
  const { store, user } = desk;
  useRegister(store);
  useWatch(store.pulse);
  return createPortal(
    <article className="printed">
      <h1>
        {simulated && 'SIMULATION. '}Protection register: {store.layout.name}
      </h1>
      {store.unheard ? (
        <p>{UNKNOWN}</p>
      ) : (
        <>
          <p>
            As at {yearAndTime(store.heardAt ?? 0, store.layout.timeZone)} ({store.layout.timeZone}). Printed by{' '}
            {user.name}.
          </p>
          <Register desk={desk} />
        </>
      )}
    </article>,
    document.body,
  );
}

export function ProtectionPage({
  desk,
  simulated,
  onClose,
}: {
  desk: Desk;
  simulated: boolean;
  onClose: () => void;
}): ReactNode {
  const { store, user } = desk;
  useRegister(store);
  const [lifting, setLifting] = useState<string>();
  const lifted = store.centre.worksites.find(({ id }) => id === lifting);
  const controls = mayControl(user.role);
  const actions = ({ id, objects }: WorksiteView): ReactNode => {
    const weak = objects.some(
      (each) => store.network.find(each)?.controls.includes('block') && !store.view(each)?.blocks[0]?.vital,
    );
    return (
      controls && (
        <div className="buttons">
          <button onClick={() => setLifting(id)}>Lift…</button>
          {weak && <button onClick={() => desk.send('worksite.renew', id)}>Make vital</button>}
        </div>
      )
    );
  };
  const tools = (
    <>
      {controls && (
        <button disabled={store.unheard} onClick={() => (desk.parts.worksite.mark([]), onClose())}>
          New worksite
        </button>
      )}
      <button onClick={() => print()}>Print</button>
    </>
  );
  return (
    <Page title="Protection register" tools={tools} onClose={onClose}>
      <div className="page-body" tabIndex={0}>
        {store.unheard ? <p className="lost">{UNKNOWN}</p> : <Register desk={desk} actions={actions} />}
      </div>
      {lifted && <LiftWorksite desk={desk} worksite={lifted} onClose={() => setLifting(undefined)} />}
      <Printed desk={desk} simulated={simulated} />
    </Page>
  );
}
