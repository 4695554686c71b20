import { useCallback, useEffect, useMemo, useState } from 'react';
import type { Dispatch, ReactNode, SetStateAction } from 'react';
import type { Desk } from '../../lib/client/desk';
import type { FrameQuery } from '../../lib/wire/history';
import type { Outcome } from '../../lib/wire/messages';
import { mayInvestigate, maySimulate, maySupervise } from '../../lib/wire/roles';
import { AlarmPage } from '../features/alarms/AlarmPage';
import { AccountsPage } from './accounts/AccountsPage';
import { AreasPage } from '../features/areas/AreasPage';
import { ProtectionPage } from '../features/protection/ProtectionPage';
import { RailwayView } from '../diagram/RailwayView';
import { MaintainerPage } from './maintainer/MaintainerPage';
import { InstructorPage } from './simulation/InstructorPage';
import { TrueTrains } from './simulation/TrueTrains';
import { StatusPage } from './status/StatusPage';
import { TrainsPage } from '../features/describer/TrainsPage';
import { useWatch } from '../ui/use-watch';
import { Hint } from './Hint';
import { LegendSheet } from './LegendSheet';
import { Questions } from './Questions';
import { ServerBanner } from './ServerBanner';
import { SidePanel } from './SidePanel';
import { useCamera } from './use-camera';
import { useKeys } from './use-keys';
import { ViewBar } from './ViewBar';

/** The pages that open under the diagram, each by its first letter. */
export type PageName =
  'instructor' | 'status' | 'log' | 'maintainer' | 'alarms' | 'control' | 'protection' | 'users' | 'trains';

const REPLAY_BACK_MS = 60_000;

interface Props {
  desk: Desk;
  simulated: boolean;
  page: PageName | undefined;
  setPage: Dispatch<SetStateAction<PageName | undefined>>;
  log: ReactNode;
  onReplay: (moment: FrameQuery) => void;
  onApplied: (worksite: Outcome) => void;
  onDrawn: () => void;
  onSilence: (() => void) | undefined;
}

export function LiveView({
  desk,
  simulated,
  page,
  setPage,
  log,
  onReplay,
  onApplied,
  onDrawn,
  onSilence,
}: Props): ReactNode {
  const { role } = desk.user;
  const camera = useCamera(desk);
  useWatch(desk);
  const [legend, setLegend] = useState(false);
  const [panel, setPanel] = useState(true);
  const instructs = simulated && maySimulate(role);
  const names = useMemo(
    (): PageName[] => [
      ...(instructs ? (['instructor'] as const) : []),
      'trains',
      'protection',
      'status',
      ...(mayInvestigate(role) ? (['maintainer', 'log'] as const) : []),
    ],
    [instructs, role],
  );
  const keys = useMemo(
    (): Record<string, () => void> => ({
      ...Object.fromEntries(
        [...names, ...(['alarms', 'control', ...(maySupervise(role) ? (['users'] as const) : [])] as const)].map(
          (name) => [name.charAt(0), () => setPage((open) => (open === name ? undefined : name))],
        ),
      ),
      r: () => onReplay({ at: (desk.store.heardAt ?? Date.now()) - REPLAY_BACK_MS }),
      '?': () => setLegend(true),
    }),
    [names, role, desk, setPage, onReplay],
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
        {names.map((name) => (
          <button key={name} aria-pressed={page === name} onClick={keys[name.charAt(0)]}>
            <kbd>{name.charAt(0)}</kbd> {name.charAt(0).toUpperCase() + name.slice(1)}
          </button>
        ))}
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
          {page === 'status' && <StatusPage desk={desk} onClose={close} />}
          {page === 'alarms' && <AlarmPage desk={desk} onClose={close} />}
          {page === 'maintainer' && <MaintainerPage desk={desk} onClose={close} />}
          {page === 'control' && <AreasPage desk={desk} onClose={close} />}
          {page === 'protection' && <ProtectionPage desk={desk} simulated={simulated} onClose={close} />}
          {page === 'users' && <AccountsPage desk={desk} onClose={close} />}
          {page === 'trains' && <TrainsPage desk={desk} onClose={close} />}
          {log}
          {instructs && <InstructorPage desk={desk} open={page === 'instructor'} setOpen={setInstructing} />}
        </div>
        {(panel || desk.marking) && <SidePanel desk={desk} simulated={simulated} onApplied={onApplied} />}
      </main>
      <Questions desk={desk} />
      {legend && <LegendSheet onClose={() => setLegend(false)} />}
    </>
  );
}
