import { useQuery } from '@tanstack/react-query';
import type { Store } from '../../lib/client/store';
import { useStore } from './use-watch';

/** Something that is asked for again and again. It is undefined whenever it might be stale. */
export function usePolled<T>(
  store: Store,
  queryKey: unknown[],
  queryFn: () => Promise<T>,
  everyMs = 1000,
): T | undefined {
  useStore(store);
  const live = store.status === 'live';
  const { data, isError } = useQuery({
    queryKey: [live, ...queryKey],
    queryFn,
    refetchInterval: everyMs,
    refetchIntervalInBackground: true,
    gcTime: 0,
    enabled: live,
  });
  return live && !isError ? data : undefined;
}
