import type { ReactNode } from 'react';
import type { Outcome } from '../../../lib/wire/messages';
import { Sheet } from '../../ui/Sheet';

/** Shown once. Nothing but its button closes it, since the code cannot be had again. */
export function ReleaseCode({
  outcome: { code, reason },
  onClose,
}: {
  outcome: Outcome;
  onClose: () => void;
}): ReactNode {
  const [summary, warnings] = reason.split('. WARNING: ');
  return (
    <Sheet role="alertdialog" title={code ? 'Release code' : 'No release code came'} onClose={() => undefined}>
      {code && <output className="release-code">{code}</output>}
      <p>{summary}.</p>
      {warnings && (
        <ul className="warnings">
          {warnings.split('. ').map((text) => (
            <li key={text}>▲ {text}</li>
          ))}
        </ul>
      )}
      <p>
        {code
          ? 'Give the code to the holder. It is not shown again, and without it only a supervisor can lift the worksite.'
          : 'Look in the register. If the worksite is there, only a supervisor can lift it.'}
      </p>
      <button className="primary" onClick={onClose}>
        {code ? 'The holder has the code' : 'Close'}
      </button>
    </Sheet>
  );
}
