import { useEffect, useState } from 'react';
import type { Store } from '../../lib/client/store';
import type { Alarm } from '../../lib/wire/alarms';

const MOST_MS = 1000;
/** A list is looked at afresh no sooner than this long for each alarm in it. */
const PAUSE_MS = 0.5;

/** All the alarms, for what must look at every one. It follows a short list at once, and a flood once a second. */
export function useAlarms({ alarmStore }: Store): readonly Alarm[] {
  const [alarms, setAlarms] = useState(() => alarmStore.all);
  useEffect(() => {
    let timer: number | undefined;
    let dueMs = 0;
    const take = (): void => {
      timer = undefined;
      dueMs = performance.now() + Math.min(MOST_MS, alarmStore.size * PAUSE_MS);
      setAlarms(alarmStore.all);
    };
    const changed = (): void => {
      const waitMs = dueMs - performance.now();
      if (timer !== undefined) return;
      if (waitMs > 0) timer = window.setTimeout(take, waitMs);
      else take();
    };
    const unsubscribe = alarmStore.subscribe(changed);
    changed();
    return () => {
      unsubscribe();
      clearTimeout(timer);
    };
  }, [alarmStore]);
  return alarms;
}
