import type { ReactNode } from 'react';

/** A page under the diagram, which stays in sight above it. */
export function Page({
  title,
  tools,
  onClose,
  children,
}: {
  title: string;
  tools?: ReactNode;
  onClose: () => void;
  children: ReactNode;
}): ReactNode {
  return (
    <section className="page" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
        <button onClick={onClose}>Close</button>
      </header>
      {children}
    </section>
  );
}

export function Choice<T extends string | number>({
  label,
  choices,
  chosen,
  onChoose,
  wording = String,
}: {
  label: string;
  choices: readonly T[];
  chosen: T;
  onChoose: (choice: T) => void;
  wording?: (choice: T) => string;
}): ReactNode {
  return (
    <div className="buttons choices" role="group" aria-label={label}>
      {choices.map((choice) => (
        <button key={choice} type="button" aria-pressed={choice === chosen} onClick={() => onChoose(choice)}>
          {wording(choice)}
        </button>
      ))}
    </div>
  );
}

export function Table({
  label,
  headings,
  children,
}: {
  label: string;
  headings: readonly string[];
  children: ReactNode;
}): ReactNode {
  return (
    <table className="rows" aria-label={label}>
      <thead>
        <tr>
          {headings.map((heading) => (
            <th key={heading}>{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}
