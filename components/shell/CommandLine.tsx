import { useState } from 'react';
import type { KeyboardEvent, ReactNode } from 'react';
import { completions } from '../../lib/client/command-line';
import type { Desk } from '../../lib/client/desk';
import { MAX_REASON_LENGTH } from '../../lib/wire/messages';
import { COMMAND_LINE_ID } from './use-keys';

/** Enter gives exactly what was typed. A suggestion only ever fills the line, and never sends it. */
export function CommandLine({ desk }: { desk: Desk }): ReactNode {
  const [line, setLine] = useState('');
  const [active, setActive] = useState<number>();
  const [focused, setFocused] = useState(false);
  const options = focused ? completions(line, desk) : [];
  const edit = (text: string): void => {
    // The key that brings the focus here is harmless when it is here already.
    setLine(text.replace(/^\/+/, ''));
    setActive(undefined);
  };
  const press = (event: KeyboardEvent<HTMLInputElement>): void => {
    const { key } = event;
    const option = options[active ?? 0];
    if (option && ((key === 'Tab' && !event.shiftKey) || (key === 'Enter' && active !== undefined))) edit(option.line);
    else if (option && key === 'ArrowDown') setActive(((active ?? -1) + 1) % options.length);
    else if (option && key === 'ArrowUp') setActive(((active ?? 0) + options.length - 1) % options.length);
    else if (key === 'Enter') {
      if (line.trim() && !event.repeat && desk.type(line)) edit('');
    } else if (key === 'Escape') {
      if (!line) event.currentTarget.blur();
      desk.abandon();
      edit('');
    } else return;
    event.preventDefault();
  };
  return (
    <div className="command-line">
      <input
        id={COMMAND_LINE_ID}
        role="combobox"
        aria-label="Command line"
        aria-autocomplete="list"
        aria-expanded={options.length > 0}
        aria-controls="completions"
        aria-activedescendant={active === undefined ? undefined : `completion-${active}`}
        placeholder={focused ? 'A name, then an exit or a command' : 'Command line ( / )'}
        autoComplete="off"
        autoCapitalize="off"
        spellCheck={false}
        maxLength={MAX_REASON_LENGTH}
        value={line}
        onChange={({ target }) => edit(target.value)}
        onKeyDown={press}
        onFocus={() => setFocused(true)}
        onBlur={() => setFocused(false)}
      />
      <ul
        id="completions"
        role="listbox"
        aria-label="Completions"
        hidden={options.length === 0}
        onPointerDown={(event) => event.preventDefault()}
      >
        {options.map((option, index) => (
          <li
            key={option.line}
            id={`completion-${index}`}
            role="option"
            aria-selected={index === active}
            onClick={() => edit(option.line)}
          >
            <kbd>{option.word}</kbd> <span className="dim">{option.hint}</span>
          </li>
        ))}
      </ul>
    </div>
  );
}
