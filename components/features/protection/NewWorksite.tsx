import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { protectionOf, warningsOf } from '../../../lib/features/protection/worksite';
import { sentence } from '../../../lib/railway/picture';
import { MAX_HOLDER_LENGTH, MAX_REASON_LENGTH } from '../../../lib/wire/messages';
import { Field } from '../../ui/Field';
import { useStore } from '../../ui/use-watch';

/** The worksite that is being marked out on the diagram, with all that would be blocked for it. */
export function NewWorksite({ desk, tracks }: { desk: Desk; tracks: readonly string[] }): ReactNode {
  const [holder, setHolder] = useState('');
  const [reason, setReason] = useState('');
  const [sending, setSending] = useState(false);
  const { store } = desk;
  useStore(store, 'objects', 'centre');
  const protection = protectionOf(tracks, store.network);
  const [first] = tracks;
  const apply = (): void => {
    setSending(true);
    desk.send('worksite.apply', first ?? '', { tracks: [...tracks], holder, reason }, (outcome) => {
      setSending(false);
      if (outcome.status === 'refused') return;
      desk.parts.worksite.mark(undefined);
      desk.parts.worksite.show(outcome);
    });
  };
  return (
    <form className="new-worksite" aria-label="New worksite" onSubmit={(event) => (event.preventDefault(), apply())}>
      <header>
        <h2>New worksite</h2>
        <button type="button" onClick={() => desk.parts.worksite.mark(undefined)}>
          Abandon
        </button>
      </header>
      {first === undefined ? (
        <p>
          Click each of its sections on the diagram, or type <kbd>worksite</kbd> and their names.
        </p>
      ) : (
        <>
          <dl>
            {(['tracks', 'signals', 'points', 'routes'] as const).map((kind) => (
              <div key={kind}>
                <dt>{kind === 'tracks' ? 'Sections' : `${sentence(kind)} to block`}</dt>
                <dd>{protection[kind].join(', ') || 'None'}</dd>
              </div>
            ))}
          </dl>
          <ul aria-label="Warnings" className="warnings">
            {warningsOf(protection, store).map((text) => (
              <li key={text}>▲ {text}</li>
            ))}
          </ul>
        </>
      )}
      <Field
        label="Holder of the worksite"
        placeholder="Holder, if not you"
        maxLength={MAX_HOLDER_LENGTH}
        value={holder}
        onChange={setHolder}
      />
      <Field
        label="Reason for the worksite"
        placeholder="Reason"
        maxLength={MAX_REASON_LENGTH}
        value={reason}
        onChange={setReason}
      />
      <button className="primary" disabled={first === undefined || sending || store.unheard}>
        Block them all
      </button>
    </form>
  );
}
