import { useSyncExternalStore } from 'react';
import type { Store, Topic } from '../../lib/client/store';

interface Watchable {
  version: number;
  subscribe(listener: () => void): () => void;
}

/** Renders the component again whenever any of these changes. Returns a number that changes with them. */
export function useWatch(...sources: Watchable[]): number {
  const subscribe = (listener: () => void): (() => void) => {
    const stops = sources.map((source) => source.subscribe(listener));
    return () => stops.forEach((stop) => stop());
  };
  return useSyncExternalStore(subscribe, () => sources.reduce((sum, { version }) => sum + version, 0));
}

/** The same for some topics of the store. Its `status` is always one, so nothing goes on looking live once the server is lost. */
export const useStore = (store: Store, ...topics: Topic[]): number =>
  useWatch(store.changed.status, ...topics.map((topic) => store.changed[topic]));
