import { useMutation, useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '../../../lib/client/api';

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
  const client = useQueryClient();
  const { mutate, error } = useMutation({
    mutationFn: () => api.signOut(now),
    onSettled: () => client.invalidateQueries({ queryKey: ['session'] }),
  });
  return (
    <main className="sign-in">
      <p className="dim">Signaldesk</p>
      <h1>{site}</h1>
      <p role="alert">
        This browser is now signed in as <strong>{now}</strong>, so this window no longer works for{' '}
        <strong>{before}</strong>.
      </p>
      <button className="primary" onClick={onAccept}>
        Continue as {now}
      </button>
      <button onClick={() => mutate()}>Sign {now} out</button>
      {error && (
        <p role="alert" className="refused">
          {error.message}
        </p>
      )}
    </main>
  );
}
