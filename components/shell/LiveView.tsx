import { useCallback, useEffect, useMemo, useState } from 'react';
import type { Dispatch, ReactNode, SetStateAction } from 'react';
import type { Desk } from '../../lib/client/desk';
import type { FrameQuery } from '../../lib/wire/history';
import { RailwayView } from '../diagram/RailwayView';
import { useWatch } from '../ui/use-watch';
import { Hint } from './Hint';
import { LegendSheet } from './LegendSheet';
import { pagesFor } from './pages';
import { Questions } from './Questions';
import { ServerBanner } from './ServerBanner';
import { SidePanel } from './SidePanel';
import { InstructorPage } from './simulation/InstructorPage';
import { TrueTrains } from './simulation/TrueTrains';
import { useCamera } from './use-camera';
import { useKeys } from './use-keys';
import { ViewBar } from './ViewBar';

const REPLAY_BACK_MS = 60_000;

interface Props {
  desk: Desk;
  simulated: boolean;
  page: string | undefined;
  setPage: Dispatch<SetStateAction<string | undefined>>;
  log: ReactNode;
  onReplay: (moment: FrameQuery) => void;
  onDrawn: () => void;
  onSilence: (() => void) | undefined;
}

export function LiveView({ desk, simulated, page, setPage, log, onReplay, onDrawn, onSilence }: Props): ReactNode {
  const { role } = desk.user;
  const camera = useCamera(desk);
  useWatch(desk);
  const [legend, setLegend] = useState(false);
  const [panel, setPanel] = useState(true);
  const pages = useMemo(() => pagesFor(role, simulated), [role, simulated]);
  const instructs = pages.some(({ route }) => route === 'instructor');
  const Open = pages.find(({ route }) => route === page)?.Component;
  const keys = useMemo(
    (): Record<string, () => void> => ({
      ...Object.fromEntries(
        pages.map(({ route, shortcut }) => [shortcut, () => setPage((open) => (open === route ? undefined : route))]),
      ),
      r: () => onReplay({ at: (desk.store.heardAt ?? Date.now()) - REPLAY_BACK_MS }),
      '?': () => setLegend(true),
    }),
    [pages, desk, setPage, onReplay],
  );
  useKeys(desk, camera, keys);
  const setInstructing = useCallback((open: boolean) => setPage(open ? 'instructor' : undefined), [setPage]);
  const close = (): void => setPage(undefined);
  // Coming back from a replay, what was selected meanwhile is brought into view once the diagram has its size.
  useEffect(() => {
    const frame = requestAnimationFrame(() =>
      requestAnimationFrame(() => desk.selected && desk.reveal.notify(desk.selected)),
    );
    return () => cancelAnimationFrame(frame);
  }, [desk]);

  return (
    <>
      <ViewBar store={desk.store} camera={camera}>
        {pages.map(
          ({ name, route, shortcut, unlisted }) =>
            !unlisted && (
              <button key={route} aria-pressed={page === route} onClick={keys[shortcut]}>
                <kbd>{shortcut}</kbd> {name}
              </button>
            ),
        )}
        <button onClick={keys.r}>
          <kbd>r</kbd> Replay
        </button>
        <button onClick={keys['?']}>
          <kbd>?</kbd> Legend
        </button>
        <button className="wide-only" aria-expanded={panel} onClick={() => setPanel(!panel)}>
          {panel ? 'Hide' : 'Show'} panel
        </button>
      </ViewBar>
      <main>
        <div className="stack">
          <div className="canvas-area">
            <RailwayView desk={desk} camera={camera} onDrawn={onDrawn} />
            {page === 'instructor' && <TrueTrains desk={desk} camera={camera} />}
            <ServerBanner store={desk.store} onSilence={onSilence} />
            {simulated && !page && <Hint desk={desk} />}
          </div>
          {Open && <Open desk={desk} simulated={simulated} onClose={close} />}
          {log}
          {instructs && <InstructorPage desk={desk} open={page === 'instructor'} setOpen={setInstructing} />}
        </div>
        {(panel || desk.picks) && <SidePanel desk={desk} simulated={simulated} />}
      </main>
      <Questions desk={desk} />
      {legend && <LegendSheet onClose={() => setLegend(false)} />}
    </>
  );
}
