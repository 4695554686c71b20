import { useQuery } from '@tanstack/react-query';
import { useDeferredValue, useState } from 'react';
import type { ReactNode } from 'react';
import { past, withQuery } from '../../../lib/client/history-api';
import type { Layout } from '../../../lib/model/site';
import { logKinds } from '../../../lib/wire/history';
import type { LogFilter, LogKind } from '../../../lib/wire/history';
import { Download } from '../../ui/Download';
import { Page } from '../../ui/Page';
import { TimeField } from '../../ui/TimeField';
import { LogRows } from './LogRows';

export function LogPage({
  layout,
  onReplay,
  onClose,
}: {
  layout: Layout;
  onReplay: (seq: number) => void;
  onClose: () => void;
}): ReactNode {
  const [typed, setTyped] = useState<LogFilter>({ heartbeats: 'hide' });
  /** Where the list starts, if not at the newest entry. */
  const [top, setTop] = useState<number>();
  const change = (part: LogFilter): void => setTyped({ ...typed, ...part });
  const object = layout.objects.find(({ id }) => id.toLowerCase() === typed.object?.toLowerCase())?.id ?? typed.object;
  const filter = { ...typed, object };
  const shownTop = useDeferredValue(top);
  const { data: extent } = useQuery({ queryKey: ['extent'], queryFn: past.extent, refetchInterval: 5000, gcTime: 0 });
  const { timeZone } = layout;
  const field = (name: 'object' | 'user' | 'text', label: string): ReactNode => (
    <input
      aria-label={label}
      placeholder={label}
      size={name === 'text' ? 14 : 8}
      maxLength={200}
      onChange={({ target }) => change({ [name]: target.value.trim() })}
    />
  );
  const tools = extent && (
    <>
      <TimeField label="From" timeZone={timeZone} near={extent.to} onTime={(from) => change({ from })} />
      <TimeField label="To" timeZone={timeZone} near={extent.to} later onTime={(to) => change({ to })} />
      <select
        aria-label="Kind"
        onChange={({ target }) => change({ kind: (target.value || undefined) as LogKind | undefined })}
      >
        <option value="">Every kind</option>
        {logKinds.map((kind) => (
          <option key={kind}>{kind}</option>
        ))}
      </select>
      {field('object', 'Object')}
      {field('user', 'User')}
      {field('text', 'Text')}
      {layout.objects.some(({ indications }) => indications.includes('beat')) && (
        <label>
          <input type="checkbox" onChange={({ target }) => change({ heartbeats: target.checked ? 'show' : 'hide' })} />{' '}
          Heartbeats
        </label>
      )}
      <Download path={withQuery('log.csv', filter)}>Save as CSV</Download>
    </>
  );
  return (
    <Page title="Log" tools={tools} onClose={onClose}>
      {extent && (
        <label className="tools log-place">
          Oldest
          <input
            type="range"
            aria-label="Place in the log"
            min={extent.firstSeq}
            max={extent.lastSeq}
            value={top ?? extent.lastSeq}
            onChange={({ target }) => setTop(Number(target.value) < extent.lastSeq ? Number(target.value) : undefined)}
          />
          Newest
        </label>
      )}
      <LogRows
        key={JSON.stringify([filter, shownTop])}
        filter={filter}
        top={shownTop}
        timeZone={timeZone}
        onReplay={onReplay}
      />
    </Page>
  );
}
