import { useState } from 'react';
import type { ReactNode } from 'react';
import { parseTime, preciseTime, TIME_RULE } from '../../lib/util/time/zone';

interface Props {
  label: string;
  timeZone: string;
  /** A time of day alone is on the same date as this. */
  near: number;
  later?: boolean;
  onTime: (at: number | undefined) => void;
}

/** A time in the site's zone. It is taken on Enter, or on leaving the field. */
export function TimeField({ label, timeZone, near, later, onTime }: Props): ReactNode {
  const [bad, setBad] = useState(false);
  const [taken, setTaken] = useState('');
  const take = (typed: string): void => {
    const text = /^\d\d?:/.test(typed)
      ? `${preciseTime(near, timeZone).slice(0, 10)} ${typed.replace(/^\d:/, '0$&')}`
      : typed;
    const at = parseTime(text, timeZone, !later);
    setBad(text !== '' && at === undefined);
    setTaken(typed);
    if (text === '' || at !== undefined) onTime(at);
  };
  return (
    <span className="time-field">
      <input
        aria-label={label}
        aria-invalid={bad}
        placeholder={`${label}, hh:mm`}
        onBlur={({ target }) => target.value.trim() !== taken && take(target.value.trim())}
        onKeyDown={({ key, currentTarget }) => key === 'Enter' && take(currentTarget.value.trim())}
      />
      {bad && (
        <span className="refused" role="alert">
          Not taken: {TIME_RULE}
        </span>
      )}
    </span>
  );
}
