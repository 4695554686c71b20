'use client';

import './zod-settings';
import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { api } from '../../lib/client/api';
import { Archive } from '../replay/Archive';
import { SignIn } from './SignIn';
import { Workstation } from './Workstation';

function Gate(): ReactNode {
  const session = useQuery({ queryKey: ['session'], queryFn: api.session, retry: true, retryDelay: 1000 });
  const user = session.data?.user;
  const layout = useQuery({
    queryKey: ['layout'],
    queryFn: api.layout,
    enabled: Boolean(user),
    staleTime: Infinity,
    retry: true,
    retryDelay: 1000,
  });
  if (session.data && !user) return <SignIn session={session.data} />;
  if (!session.data || !user || !layout.data)
    return (
      <p className="waiting-page">
        {session.data?.cluster?.role === 'standby'
          ? 'This server is a standby. Waiting for one to become active…'
          : 'Waiting for the server…'}
      </p>
    );
  if (session.data.archive)
    return <Archive simulated={session.data.simulated} layout={layout.data} warning={session.data.archive.warning} />;
  return (
    <Workstation
      key={`${user.name} ${user.role}`}
      layout={layout.data}
      user={user}
      simulated={session.data.simulated}
    />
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
