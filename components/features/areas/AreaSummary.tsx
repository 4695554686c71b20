import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { breachesOf } from '../../../lib/features/areas/all-stop';
import { isFree } from '../../../lib/features/areas/control';
import type { AreaView } from '../../../lib/features/areas/wire';
import { mayControl } from '../../../lib/wire/roles';
import { useStore } from '../../ui/use-watch';

/** The top bar's word on who controls what, with anything about that which needs attention. It opens the page of areas. */
export function AreaSummary({ desk, open }: { desk: Desk; open: (route: string) => void }): ReactNode {
  const { store, user } = desk;
  // Only an area that is held at stop has anything here that depends on its signals.
  useStore(store, 'centre', ...(store.centre.areas.some(({ stopped }) => stopped) ? (['objects'] as const) : []));
  const [read, setRead] = useState<(number | null)[]>([]);
  const breached = (area: AreaView): boolean => breachesOf(area, store).length > 0;
  const ids = (wanted: (area: AreaView) => boolean): string =>
    store.centre.areas.flatMap((area) => (wanted(area) ? area.id : [])).join(' ');
  const own = ids(({ holder }) => holder === user.name);
  const controls = mayControl(user.role) && store.centre.areas.length > 0;
  const words = store.unheard
    ? 'Areas'
    : !mayControl(user.role)
      ? 'View only'
      : !controls
        ? 'Indications only'
        : own
          ? `Controlling ${own}`
          : 'No area';
  const news = [
    ['Offered:', ids(({ offeredTo }) => offeredTo === user.name)],
    ['Taken from you:', ids(({ forced, since }) => forced?.from === user.name && !read.includes(since))],
    ['NOT yet at stop:', ids(breached)],
    ['At stop:', ids((area) => area.stopped && !breached(area))],
    ['No desk:', controls ? ids((area) => area.gone || (isFree(area) && area.holder === null)) : ''],
  ].filter(([, list]) => list && !store.unheard);
  return (
    <button
      className="area-summary"
      onClick={() => (setRead(store.centre.areas.map(({ since }) => since)), open('control'))}
    >
      <kbd>c</kbd> {words}
      {news.map(([what, list]) => (
        <strong key={what}>
          {' '}
          · {what} {list}
        </strong>
      ))}
    </button>
  );
}
