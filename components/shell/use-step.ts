import type { Desk } from '../../lib/client/desk';
import { useStore } from '../ui/use-watch';

/** While something is half made, whether it can be given depends on the whole railway. */
export const useStep = ({ store, step }: Desk): number =>
  useStore(store, ...(step ? (['objects', 'centre'] as const) : []));
