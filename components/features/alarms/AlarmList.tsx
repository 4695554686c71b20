import { useVirtualizer } from '@tanstack/react-virtual';
import { useMemo, useRef, useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import type { Store } from '../../../lib/client/store';
import { dateAndTime } from '../../../lib/client/time';
import { alarmKey, isFlood, isInferred } from '../../../lib/railway/alarms/order';
import type { Alarm } from '../../../lib/wire/alarms';
import { alarmLines } from './alarm-lines';
import type { AlarmLine } from './alarm-lines';
import { AlarmRow } from './AlarmRow';

const ROW_PX = 36;

function noteOn({ id, active, shelf, suppressed, roles, under }: Alarm, store: Store): string {
  const link = /^link:([^/]*)$/.exec(alarmKey(id))?.[1];
  const lost =
    active && link
      ? store.objects().filter((view) => view.integrity === 'lost' && view.lostBecause.startsWith(`link ${link},`))
      : [];
  return [
    shelf &&
      `${shelf.until === undefined ? 'Out of service' : `Shelved until ${dateAndTime(shelf.until, store.layout.timeZone)}`}, by ${shelf.by}: ${shelf.reason}`,
    suppressed && `Suppressed: ${suppressed}`,
    isFlood(under) && isInferred(alarmKey(id)) && 'In doubt, since it came while many tracks there were failing',
    roles?.length === 1 && `For the ${roles[0]}`,
    lost.length > 0 && `${lost.length} objects have lost integrity with it`,
  ]
    .filter(Boolean)
    .join('. ');
}

interface Props {
  desk: Desk;
  alarms: readonly Alarm[];
  /** The ids that are ticked. With none, there is nothing to tick. */
  selected: readonly string[] | undefined;
  onTick: (id: string, on: boolean) => void;
}

/** Only the rows in the window are drawn. */
export function AlarmList({ desk, alarms, selected, onTick }: Props): ReactNode {
  const body = useRef<HTMLDivElement>(null);
  const [opened, setOpened] = useState<readonly string[]>([]);
  const lines = useMemo(() => alarmLines(alarms, opened), [alarms, opened]);
  const getItemKey = useMemo(() => (index: number) => lines[index]?.id ?? index, [lines]);
  // eslint-disable-next-line react-hooks/incompatible-library -- nothing here is memoised by the compiler
  const virtual = useVirtualizer({
    count: lines.length,
    getScrollElement: () => body.current,
    estimateSize: () => ROW_PX,
    getItemKey,
    overscan: 10,
  });
  const items = virtual.getVirtualItems();

  const row = (line: AlarmLine, index: number): ReactNode => {
    const measured = { ref: virtual.measureElement, 'data-index': index };
    if ('alarm' in line) {
      const { id, alarm, beneath } = line;
      return (
        <AlarmRow key={id} desk={desk} alarm={alarm} note={noteOn(alarm, desk.store)} beneath={beneath} item={measured}>
          {selected && (
            <input
              type="checkbox"
              aria-label={`Select ${alarm.message}`}
              checked={selected.includes(id)}
              onChange={({ target }) => onTick(id, target.checked)}
            />
          )}
        </AlarmRow>
      );
    }
    const { id, under, count, open, left } = line;
    const toggle = (): void => setOpened(open ? opened.filter((each) => each !== under) : [...opened, under]);
    return (
      <li key={id} className={left ? 'alarm fold' : 'alarm fold beneath'} {...measured}>
        <button aria-expanded={open} onClick={toggle}>
          {open ? 'Hide' : 'Show'} {count} {count === 1 ? 'alarm' : 'alarms'} {left ? 'left by a flood' : 'beneath it'}
        </button>
        {left && <span className="dim">Over: {left}</span>}
      </li>
    );
  };
  const padding = { paddingTop: items[0]?.start, paddingBottom: virtual.getTotalSize() - (items.at(-1)?.end ?? 0) };
  return (
    <div ref={body} className="page-body" tabIndex={0}>
      <ul className="alarm-list" style={padding}>
        {items.map(({ index }) => lines[index] && row(lines[index], index))}
        {lines.length === 0 && <li className="dim">No alarms</li>}
      </ul>
    </div>
  );
}
