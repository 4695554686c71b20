import { useInfiniteQuery } from '@tanstack/react-query';
import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useMemo, useRef, useState } from 'react';
import type { ReactNode } from 'react';
import { past } from '../../../lib/client/history-api';
import { preciseTime } from '../../../lib/util/time/zone';
import type { LogFilter } from '../../../lib/wire/history';

const ROW_PX = 24;
/** More rows are fetched while this many are still below the window. */
const AHEAD = 100;

/** Newest first. Only the rows in the window are drawn, and older ones are fetched as it nears them. */
export function LogRows({
  filter,
  top,
  timeZone,
  onReplay,
}: {
  filter: LogFilter;
  top: number | undefined;
  timeZone: string;
  onReplay: (seq: number) => void;
}): ReactNode {
  const body = useRef<HTMLDivElement>(null);
  // New rows would move those that are being read, so they stop coming once the list is scrolled.
  const [scrolled, setScrolled] = useState(false);
  const { data, error, hasNextPage, isFetching, fetchNextPage, refetch } = useInfiniteQuery({
    queryKey: ['log', filter, top],
    queryFn: ({ pageParam }) => past.log({ ...filter, before: pageParam, limit: 300 }),
    initialPageParam: top === undefined ? undefined : top + 1,
    getNextPageParam: ({ next }) => next,
    refetchInterval: ({ state }) =>
      top === undefined && !scrolled && (state.data?.pages.length ?? 0) <= 1 ? 1000 : false,
    refetchOnWindowFocus: false,
    gcTime: 0,
  });
  const rows = useMemo(() => data?.pages.flatMap((page) => page.rows) ?? [], [data]);
  // eslint-disable-next-line react-hooks/incompatible-library -- nothing here is memoised by the compiler
  const virtual = useVirtualizer({
    count: rows.length,
    getScrollElement: () => body.current,
    estimateSize: () => ROW_PX,
    overscan: 10,
  });
  const items = virtual.getVirtualItems();
  const wanting = hasNextPage && (items.at(-1)?.index ?? 0) >= rows.length - AHEAD;
  useEffect(
    () => void (wanting && !isFetching && !error && fetchNextPage()),
    [wanting, isFetching, error, fetchNextPage, data],
  );
  const following = top === undefined && !scrolled && data?.pages.length === 1;

  return (
    <>
      <p role="status" className={error ? 'refused' : 'dim'}>
        {error
          ? `The log cannot be read: ${error.message}`
          : wanting || !data
            ? 'Searching…'
            : `${rows.length}${hasNextPage ? ' or more' : ''} entries. Click a time to replay that moment.`}{' '}
        {data && !following && top === undefined && (
          <button className="link" onClick={() => void refetch()}>
            Look for newer entries
          </button>
        )}
      </p>
      <div
        ref={body}
        className="page-body"
        tabIndex={0}
        onScroll={({ currentTarget }) => setScrolled(currentTarget.scrollTop > 0)}
      >
        <ol className="log" aria-label="Entries" style={{ height: virtual.getTotalSize() }}>
          {items.map(({ index, start }) => {
            const row = rows[index];
            return (
              row && (
                <li key={row.seq} className={`kind-${row.kind}`} style={{ transform: `translateY(${start}px)` }}>
                  <button className="link" onClick={() => onReplay(row.seq)}>
                    <time>{preciseTime(row.at, timeZone)}</time>
                  </button>
                  <span>{row.kind}</span>
                  <span title={row.from}>
                    {row.user} <span className="dim">{row.from}</span>
                  </span>
                  <span title={row.text}>{row.text}</span>
                </li>
              )
            );
          })}
        </ol>
      </div>
    </>
  );
}
