import { useQuery } from '@tanstack/react-query';
import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import { api } from '../../../lib/client/api';
import { actAs } from '../../../lib/client/servers';
import type { Session } from '../../../lib/wire/http';

export interface WindowSession {
  session: Session | undefined;
  /** The user whom this window named, if another has since signed in in this browser. */
  displaced: string | undefined;
  /** Makes this the window of whoever is now signed in. */
  accept: () => void;
}

/**
 * Who is signed in. A browser's windows share one cookie, so each tells the others when that changes. A window goes from one
 * user to another only through the sign-in page, or when it is told to.
 */
export function useSession(): WindowSession {
  const { data, refetch } = useQuery({ queryKey: ['session'], queryFn: api.session, retry: true, retryDelay: 1000 });
  const signedIn = data && (data.user?.name ?? null);
  const [named, setNamed] = useState(signedIn);
  if (named !== signedIn && !(named && signedIn)) setNamed(signedIn);
  // This runs before any child's request.
  useLayoutEffect(() => actAs(named ?? undefined), [named]);

  const windows = useRef<BroadcastChannel>(undefined);
  useEffect(() => {
    const channel = (windows.current = new BroadcastChannel('signaldesk-session'));
    channel.onmessage = () => void refetch();
    return () => channel.close();
  }, [refetch]);
  useEffect(() => {
    if (signedIn !== undefined) windows.current?.postMessage('changed');
  }, [signedIn]);

  return {
    session: data,
    displaced: named && named !== signedIn ? named : undefined,
    accept: () => setNamed(signedIn),
  };
}
