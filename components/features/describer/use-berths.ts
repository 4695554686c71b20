import type { Store } from '../../../lib/client/store';
import { useStore, useWatch } from '../../ui/use-watch';

/** Watches the berths, and what decides who may change them. */
export function useBerths(store: Store): void {
  useStore(store, 'centre');
  useWatch(store.parts.berths);
}
