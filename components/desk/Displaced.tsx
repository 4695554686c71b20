import type { ReactNode } from 'react';

/** Takes the place of one user's desk when another has signed in in the same browser. */
export function Displaced({
  site,
  before,
  now,
  onAccept,
}: {
  site: string;
  before: string;
  now: string;
  onAccept: () => void;
}): ReactNode {
  return (
    <main className="sign-in">
      <p className="dim">Signaldesk</p>
      <h1>{site}</h1>
      <p role="alert">
        This browser is now signed in as <strong>{now}</strong>, so this window no longer works for{' '}
        <strong>{before}</strong>. If you are not {now}, continue, sign out, and sign in again.
      </p>
      <button className="primary" onClick={onAccept}>
        Continue as {now}
      </button>
    </main>
  );
}
