'use client';

import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { api } from '../../lib/client/api';
import { Archive } from './replay/Archive';
import { Displaced } from './session/Displaced';
import { SignIn } from './session/SignIn';
import { useSession } from './session/use-session';
import { Workstation } from './Workstation';

function Gate(): ReactNode {
  const { session, displaced, accept } = useSession();
  const user = session?.user;
  const layout = useQuery({
    queryKey: ['layout'],
    queryFn: api.layout,
    enabled: Boolean(user) && !displaced,
    staleTime: Infinity,
    retry: true,
    retryDelay: 1000,
  });
  if (session && !user) return <SignIn session={session} />;
  if (session && user && displaced)
    return <Displaced site={session.site} before={displaced} now={user.name} onAccept={accept} />;
  if (!session || !user || !layout.data)
    return (
      <p className="waiting-page">
        {session?.cluster?.role === 'standby'
          ? 'This server is a standby. Waiting for one to become active…'
          : 'Waiting for the server…'}
      </p>
    );
  if (session.archive)
    return <Archive simulated={session.simulated} layout={layout.data} warning={session.archive.warning} />;
  return (
    <Workstation key={`${user.name} ${user.role}`} layout={layout.data} user={user} simulated={session.simulated} />
  );
}

export default function App(): ReactNode {
  // A control room has no internet, so the browser's own idea of being offline means nothing here.
  const [client] = useState(
    () =>
      new QueryClient({
        defaultOptions: { queries: { networkMode: 'always', retry: false }, mutations: { networkMode: 'always' } },
      }),
  );
  return (
    <QueryClientProvider client={client}>
      <Gate />
    </QueryClientProvider>
  );
}
