import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { past, withQuery } from '../../../lib/client/history-api';
import type { Player } from '../../../lib/client/player';
import { dateAndTime } from '../../../lib/client/time';
import { Download } from '../../ui/Download';
import { Choice } from '../../ui/Page';
import { TimeField } from '../../ui/TimeField';

const SPANS: Record<number, string> = { 600_000: '10 min', 3_600_000: '1 h', 28_800_000: '8 h', 86_400_000: '24 h' };
/** Each kind has a shape and a row of its own. */
const shapes = { alarm: '▲', command: '●', server: '■' };

export function ReplayControls({
  player,
  timeZone,
  mayExport,
}: {
  player: Player;
  timeZone: string;
  mayExport: boolean;
}): ReactNode {
  const { frame, extent, playing, speed } = player;
  const [spanMs, setSpanMs] = useState(600_000);
  const [middle, setMiddle] = useState<number>();
  const at = frame?.at ?? extent?.to ?? 0;
  const from = Math.max(extent?.from ?? 0, Math.min((middle ?? at) - spanMs / 2, (extent?.to ?? 0) - spanMs));
  const to = Math.min(extent?.to ?? 0, from + spanMs);
  // The timeline holds still until the moment leaves it.
  if (frame && middle !== at && (middle === undefined || at < from || at > to)) setMiddle(at);
  const { data: marks = [] } = useQuery({
    queryKey: ['marks', from, Math.floor(to / 1000)],
    queryFn: () => past.marks({ from, to }),
    placeholderData: keepPreviousData,
    enabled: Boolean(extent),
    gcTime: 0,
  });

  return (
    <div className="replay-controls">
      <div className="timeline">
        {marks
          .filter((mark) => from <= mark.at && mark.at <= to)
          .map(({ seq, at: markAt, kind, text }) => (
            // Stepping reaches each of these from the keyboard.
            <span
              key={seq}
              className={kind}
              aria-hidden
              title={`${dateAndTime(markAt, timeZone)} ${text}`}
              style={{ left: `${((markAt - from) / (to - from || 1)) * 100}%` }}
              onClick={() => player.go({ seq })}
            >
              {shapes[kind]}
            </span>
          ))}
        <input
          type="range"
          aria-label="Timeline"
          aria-valuetext={dateAndTime(at, timeZone)}
          min={0}
          max={to - from}
          value={at - from}
          onChange={({ target }) => player.go({ at: from + Number(target.value) })}
        />
      </div>
      <div className="timeline-ends dim">
        <time>{extent && dateAndTime(from, timeZone)}</time>
        <span className="wide-only">▲ alarm ● command ■ server</span>
        <time>{extent && dateAndTime(to, timeZone)}</time>
      </div>
      <div className="tools">
        <button onClick={() => player.step('back')}>
          <kbd>,</kbd> Step back
        </button>
        <button className="primary" disabled={!frame} onClick={() => (playing ? player.pause() : player.play())}>
          <kbd>p</kbd> {playing ? 'Pause' : 'Play'}
        </button>
        <button onClick={() => player.step('on')}>
          <kbd>.</kbd> Step on
        </button>
        <Choice
          label="Speed"
          choices={[0.25, 1, 5, 20, 100]}
          chosen={speed}
          onChoose={(each) => player.setSpeed(each)}
          wording={(each) => `×${each}`}
        />
        <TimeField
          label="Go to"
          timeZone={timeZone}
          near={at}
          onTime={(time) => time !== undefined && player.go({ at: time })}
        />
        <select
          aria-label="Length of the timeline"
          value={spanMs}
          onChange={({ target }) => (setSpanMs(Number(target.value)), setMiddle(at))}
        >
          {Object.entries(SPANS).map(([ms, name]) => (
            <option key={ms} value={ms}>
              {name}
            </option>
          ))}
        </select>
        {mayExport && extent && <Download path={withQuery('replay/export', { from, to })}>Export this period</Download>}
      </div>
    </div>
  );
}
