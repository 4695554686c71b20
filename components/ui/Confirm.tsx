import { useState } from 'react';
import type { ReactNode } from 'react';
import { Sheet } from './Sheet';

interface Props {
  title: string;
  /** What the tick says, and what the button does. */
  sure: string;
  action: string;
  /** What the tick was given for. When this changes, it must be given again. */
  about?: string;
  ready?: boolean;
  /** Whether the tick takes the focus, which it does unless there is something to fill in first. */
  focus?: boolean;
  onConfirm: () => void;
  onClose: () => void;
  children: ReactNode;
}

/** The tick is the second, different gesture: no double click or repeated Enter can get through it. */
export function Confirm({
  title,
  sure,
  action,
  about = '',
  ready = true,
  focus = true,
  onConfirm,
  onClose,
  children,
}: Props): ReactNode {
  const [ticked, setTicked] = useState<string>();
  const checked = ticked === about;
  return (
    <Sheet role="alertdialog" title={title} onClose={onClose}>
      {children}
      <label>
        <input
          type="checkbox"
          autoFocus={focus}
          checked={checked}
          onChange={(event) => setTicked(event.target.checked ? about : undefined)}
        />{' '}
        {sure}
      </label>
      <div className="buttons">
        <button className="primary" disabled={!checked || !ready} onClick={onConfirm}>
          {action}
        </button>
        <button onClick={onClose}>Do nothing</button>
      </div>
    </Sheet>
  );
}
