import type { InputHTMLAttributes, ReactNode } from 'react';

interface Props extends Omit<InputHTMLAttributes<HTMLInputElement>, 'onChange'> {
  label: string;
  value: string;
  onChange: (value: string) => void;
}

/** A line of text. Escape empties it and leaves it, so that the desk's keys work again. */
export function Field({ label, onChange, ...rest }: Props): ReactNode {
  return (
    <input
      aria-label={label}
      placeholder={label}
      autoComplete="off"
      onChange={({ target }) => onChange(target.value)}
      onKeyDown={({ key, currentTarget }) => {
        if (key !== 'Escape') return;
        onChange('');
        currentTarget.blur();
      }}
      {...rest}
    />
  );
}
