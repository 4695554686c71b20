import { useQuery } from '@tanstack/react-query';
import { scaleLinear } from 'd3-scale';
import { useState } from 'react';
import type { MouseEvent, ReactNode } from 'react';
import { past } from '../../../lib/client/history-api';
import type { Store } from '../../../lib/client/store';
import { preciseTime } from '../../../lib/util/time/zone';
import type { Period, Trace } from '../../../lib/wire/history';
import { Choice } from '../../ui/Page';
import { TimeField } from '../../ui/TimeField';

/** A click this near an edge, as a share of the width, is taken to mean the edge. */
const SNAP = 0.01;
const seconds = (ms: number): string => `${(ms / 1000).toFixed(3)} s`;

function Line({
  trace: { changes },
  from,
  to,
  cursors,
}: { trace: Trace; cursors: readonly number[] } & Period): ReactNode {
  const percent = scaleLinear([from, to], [0, 100]);
  return (
    <>
      {changes.map(({ at, level }, index) => {
        const end = changes[index + 1]?.at ?? to;
        // Only a level whose two edges were both seen has a length.
        const whole = [changes[index - 1]?.level, level, changes[index + 1]?.level].every(
          (each) => typeof each === 'boolean',
        );
        const words = level === null ? 'not known' : whole ? seconds(end - at) : '';
        return (
          <span
            key={index}
            className={level === null ? 'unknown' : level ? 'high' : 'low'}
            title={words}
            style={{ left: `${percent(at)}%`, width: `${percent(end) - percent(at)}%` }}
          >
            <span className="unseen">{level === null ? '' : level ? 'high ' : 'low '}</span>
            {words}
          </span>
        );
      })}
      {cursors.map((at, index) => from <= at && at <= to && <i key={index} style={{ left: `${percent(at)}%` }} />)}
    </>
  );
}

export function TimingChart({ store, bits }: { store: Store; bits: readonly string[] }): ReactNode {
  const { timeZone } = store.layout;
  const [spanS, setSpanS] = useState(15);
  /** Undefined while it follows the present. */
  const [end, setEnd] = useState<number>();
  const [cursors, setCursors] = useState<readonly number[]>([]);
  const { data, error } = useQuery({
    queryKey: ['traces', bits, spanS, end],
    async queryFn() {
      const to = Math.min(end ?? Infinity, (await past.extent()).to);
      const period = { from: to - spanS * 1000, to };
      return { ...period, traces: await past.traces(bits, period) };
    },
    refetchInterval: end === undefined && 500,
    enabled: bits.length > 0,
    gcTime: 0,
  });
  if (bits.length === 0) return <p className="dim">Tick some bits under Bits, to chart them here.</p>;
  const chart = error ? undefined : data;
  const measure = ({ currentTarget, clientX }: MouseEvent, { changes }: Trace, { from, to }: Period): void => {
    const box = currentTarget.getBoundingClientRect();
    const at = Math.round(scaleLinear([box.left, box.right], [from, to])(clientX));
    setEnd(to);
    setCursors([
      ...(cursors.length === 1 ? cursors : []),
      changes.slice(1).find((edge) => Math.abs(edge.at - at) < SNAP * (to - from))?.at ?? at,
    ]);
  };
  const shift = (by: number): void => setEnd((chart?.to ?? 0) + by * spanS * 1000);
  const [first, second] = cursors;
  return (
    <>
      <div className="tools">
        <Choice
          label="Length"
          choices={[5, 15, 60, 600]}
          chosen={spanS}
          onChoose={setSpanS}
          wording={(each) => (each < 60 ? `${each} s` : `${each / 60} min`)}
        />
        <button disabled={!chart} onClick={() => shift(-0.5)}>
          Earlier
        </button>
        <button disabled={!chart || end === undefined} onClick={() => shift(0.5)}>
          Later
        </button>
        <button onClick={() => setEnd(end === undefined ? chart?.to : undefined)}>
          {end === undefined ? 'Hold' : 'Follow live'}
        </button>
        <TimeField
          label="Around"
          timeZone={timeZone}
          near={chart?.to ?? store.heardAt ?? 0}
          onTime={(at) => setEnd(at && at + spanS * 500)}
        />
        <span role="status" className={error ? 'refused' : undefined}>
          {error?.message ??
            (first !== undefined && second !== undefined ? (
              <strong>{seconds(Math.abs(second - first))} between the marks</strong>
            ) : (
              'Click two edges to measure.'
            ))}
        </span>
      </div>
      {chart && (
        <div className="page-body" tabIndex={0}>
          <dl className="timing">
            {chart.traces.map((trace) => (
              <div key={trace.bit}>
                <dt title={trace.bit}>
                  <code>{trace.bit.slice(trace.bit.indexOf('/') + 1)}</code>
                </dt>
                <dd onClick={(event) => measure(event, trace, chart)}>
                  <Line trace={trace} from={chart.from} to={chart.to} cursors={cursors} />
                </dd>
              </div>
            ))}
          </dl>
          <p className="timing-ends dim">
            <time>{preciseTime(chart.from, timeZone)}</time>
            <time>{preciseTime(chart.to, timeZone)}</time>
          </p>
        </div>
      )}
    </>
  );
}
