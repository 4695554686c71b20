import { useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import type { ReactNode } from 'react';
import { past } from '../../../lib/client/history-api';
import { Player } from '../../../lib/client/player';
import type { Frame } from '../../../lib/railway/api/frame';
import { systemClock } from '../../../lib/util/time/clock';
import { preciseTime } from '../../../lib/util/time/zone';
import type { FrameQuery } from '../../../lib/wire/history';
import { useWatch } from '../../ui/use-watch';
import { ReplayControls } from './ReplayControls';
import { Scene } from './Scene';

/** The moment that this page's address names, if any. */
export function momentInAddress(): FrameQuery | undefined {
  const query = new URLSearchParams(location.search);
  const [at, seq] = [Date.parse(query.get('replay') ?? ''), Number(query.get('seq'))];
  return Number.isInteger(seq) && seq > 0 ? { seq } : Number.isNaN(at) ? undefined : { at };
}

function setAddress(frame?: Frame): void {
  const kept = [...new URLSearchParams(location.search)].flatMap(([name, value]) =>
    name === 'replay' || name === 'seq' ? [] : `${name}=${encodeURIComponent(value)}`,
  );
  // Several entries can share a millisecond, and a time can come twice.
  const own = frame ? [`replay=${new Date(frame.at).toISOString()}`, ...(frame.exact ? [`seq=${frame.seq}`] : [])] : [];
  history.replaceState(
    history.state,
    '',
    `${location.pathname}?${[...kept, ...own].join('&')}`.replace(/\?$/, '') + location.hash,
  );
}

interface Props {
  moment: FrameQuery;
  timeZone: string;
  mayExport: boolean;
  buttons: ReactNode;
  below?: ReactNode;
  onDrawn?: () => void;
}

/** The past, on the layout of its own time. Nothing in here has a connection over which to send a control. */
export function ReplayView({ moment, timeZone, mayExport, buttons, below, onDrawn }: Props): ReactNode {
  const [player] = useState(() => new Player(past, systemClock));
  useWatch(player);
  const { frame, playing, error } = player;
  useEffect(() => player.go(moment), [player, moment]);
  useEffect(() => () => (player.pause(), setAddress()), [player]);
  useEffect(() => {
    if (!frame || playing) return;
    const timer = setTimeout(() => setAddress(frame), 150);
    return () => clearTimeout(timer);
  }, [frame, playing]);
  const revision = frame?.revision ?? '';
  const layout = useQuery({
    queryKey: ['layout', revision],
    queryFn: () => past.layout(revision),
    staleTime: Infinity,
    enabled: revision !== '',
  });
  const failure = error ?? layout.error?.message;
  useEffect(() => void (failure && onDrawn?.()), [failure, onDrawn]);

  return (
    <section className="replay" aria-label="Replay">
      <header>
        <strong className="replay-label">REPLAY</strong>
        <time className="clock">{frame ? preciseTime(frame.at, timeZone) : '--'}</time>
        <span className="replay-event" role="status" aria-live={playing ? 'off' : 'polite'} title={frame?.event}>
          {frame?.down ? <strong className="lost">Nothing is known: {frame.down}.</strong> : frame?.event}
        </span>
        {buttons}
      </header>
      {frame && layout.data ? (
        <Scene key={revision} layout={layout.data} frame={frame} player={player} onDrawn={onDrawn} />
      ) : (
        <p className={failure ? 'replay-empty refused' : 'replay-empty dim'}>{failure ?? 'Reading the journal…'}</p>
      )}
      <ReplayControls player={player} timeZone={timeZone} mayExport={mayExport} />
      {below}
    </section>
  );
}
