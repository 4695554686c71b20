import { useCallback, useSyncExternalStore } from 'react';

interface Watchable {
  version: number;
  subscribe(listener: () => void): () => void;
}

/** Renders the component again whenever either source changes. */
export function useWatch(first: Watchable, second: Watchable = first): number {
  const subscribe = useCallback(
    (listener: () => void) => {
      const stops = [first.subscribe(listener), second.subscribe(listener)];
      return () => stops.forEach((stop) => stop());
    },
    [first, second],
  );
  return useSyncExternalStore(subscribe, () => first.version + second.version);
}
