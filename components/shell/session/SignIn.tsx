import { useMutation, useQueryClient } from '@tanstack/react-query';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { api } from '../../../lib/client/api';
import { apiUrl } from '../../../lib/client/servers';
import { ssoFailures } from '../../../lib/wire/http';
import type { Session } from '../../../lib/wire/http';

const purposes: Record<string, string> = {
  signaller: 'Work the railway',
  supervisor: 'Work the railway',
  maintainer: 'Watch, and acknowledge alarms',
  instructor: 'Watch, and cause faults',
  viewer: 'Watch only',
};

export function SignIn({ session }: { session: Session }): ReactNode {
  const client = useQueryClient();
  const [user, setUser] = useState('');
  const [password, setPassword] = useState('');
  const [named, setNamed] = useState(session.openAccounts.length === 0);
  const { mutate, error, isPending } = useMutation({
    mutationFn: (name: string) => api.signIn(name, password),
    onSuccess: () => client.invalidateQueries({ queryKey: ['session'] }),
  });
  return (
    <main className="sign-in">
      <p className="dim">Signaldesk{session.simulated && ' simulation'}</p>
      <h1>{session.site}</h1>
      {session.sso && (
        <button className="account" onClick={() => location.assign(apiUrl('sso/start'))}>
          <strong>Single sign-on</strong> <span className="dim">Use your organisation&apos;s account</span>
        </button>
      )}
      {!named ? (
        session.openAccounts.map((name, index) => (
          <button
            key={name}
            className="account"
            autoFocus={index === 0}
            disabled={isPending}
            onClick={() => mutate(name)}
          >
            <strong>Sign in as {name}</strong> <span className="dim">{purposes[name]}</span>
          </button>
        ))
      ) : (
        <form
          onSubmit={(event) => {
            event.preventDefault();
            mutate(user.trim());
          }}
        >
          <label>
            Name{' '}
            <input
              name="user"
              autoComplete="username"
              autoFocus
              required
              value={user}
              onChange={({ target }) => setUser(target.value)}
            />
          </label>
          <label>
            Password{' '}
            <input
              name="password"
              type="password"
              autoComplete="current-password"
              required
              value={password}
              onChange={({ target }) => setPassword(target.value)}
            />
          </label>
          <button className="primary" disabled={isPending}>
            Sign in
          </button>
        </form>
      )}
      {session.openAccounts.length > 0 && (
        <button className="link" onClick={() => setNamed(!named)}>
          {named ? "Use one of the demo's accounts" : 'Use an account that a supervisor has added'}
        </button>
      )}
      <p role="alert" className="refused">
        {error?.message ?? Object.entries(ssoFailures).find(([name]) => location.search === `?sso=${name}`)?.[1]}
      </p>
    </main>
  );
}
