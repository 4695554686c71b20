import { useCallback, useEffect, useMemo, useState } from 'react';
import type { ReactNode } from 'react';
import type { Layout } from '../../lib/site/model';
import { maySimulate } from '../../lib/wire/roles';
import type { User } from '../../lib/wire/roles';
import { AlarmStrip } from '../alarms/AlarmStrip';
import { Diagram } from '../diagram/Diagram';
import { InstructorPage } from '../simulation/InstructorPage';
import { TrueTrains } from '../simulation/TrueTrains';
import { StatusPage } from '../status/StatusPage';
import { CommandLine } from './CommandLine';
import { Hint } from './Hint';
import { LegendSheet } from './LegendSheet';
import { Notices } from './Notices';
import { Questions } from './Questions';
import { ServerBanner } from './ServerBanner';
import { SidePanel } from './SidePanel';
import { TopBar } from './TopBar';
import { useKeys } from './use-keys';
import { useWorkstation } from './use-workstation';
import { ViewBar } from './ViewBar';

export function Workstation({
  layout,
  user,
  simulated,
}: {
  layout: Layout;
  user: User;
  simulated: boolean;
}): ReactNode {
  const { desk, camera, onDrawn } = useWorkstation(layout, user);
  const [legend, setLegend] = useState(false);
  const [panel, setPanel] = useState(true);
  const [silenced, setSilenced] = useState(false);
  const instructs = simulated && maySimulate(user.role);
  /** The page under the diagram. */
  const [page, setPage] = useState<'status' | 'instructor' | undefined>(
    instructs && user.role === 'instructor' ? 'instructor' : undefined,
  );
  const [status, instructing] = [page === 'status', page === 'instructor'];
  const showLegend = useCallback(() => setLegend(true), []);
  const setInstructing = useCallback((open: boolean) => setPage(open ? 'instructor' : undefined), []);
  const pages = useMemo(() => {
    const toggle = (name: typeof page) => (): void => setPage((open) => (open === name ? undefined : name));
    return { '?': showLegend, s: toggle('status'), ...(instructs && { i: toggle('instructor') }) };
  }, [showLegend, instructs]);
  useKeys(desk, camera, pages);
  useEffect(() => desk.store.subscribe(() => desk.store.status === 'live' && setSilenced(false)), [desk]);

  return (
    <div className={simulated ? 'workstation simulated' : 'workstation'}>
      <title>{`${layout.name} · Signaldesk`}</title>
      <TopBar desk={desk} simulated={simulated} />
      <ViewBar store={desk.store} camera={camera}>
        {instructs && (
          <button aria-pressed={instructing} onClick={pages.i}>
            <kbd>i</kbd> Instructor
          </button>
        )}
        <button aria-pressed={status} onClick={pages.s}>
          <kbd>s</kbd> Status
        </button>
        <button onClick={showLegend}>
          <kbd>?</kbd> Legend
        </button>
        <button className="wide-only" aria-expanded={panel} onClick={() => setPanel(!panel)}>
          {panel ? 'Hide' : 'Show'} panel
        </button>
      </ViewBar>
      <main>
        <div className="stack">
          <div className="canvas-area">
            <Diagram desk={desk} camera={camera} onDrawn={onDrawn} />
            {instructing && <TrueTrains desk={desk} camera={camera} />}
            <ServerBanner store={desk.store} onSilence={silenced ? undefined : () => setSilenced(true)} />
            {simulated && !page && <Hint desk={desk} />}
          </div>
          {status && <StatusPage desk={desk} onClose={pages.s} />}
          {instructs && <InstructorPage desk={desk} open={instructing} setOpen={setInstructing} />}
        </div>
        {panel && <SidePanel desk={desk} simulated={simulated} />}
      </main>
      <footer>
        <AlarmStrip desk={desk} serverLostSilenced={silenced} />
        <section className="command-strip" aria-label="Commands">
          <Notices desk={desk} />
          <CommandLine desk={desk} />
        </section>
      </footer>
      <Questions desk={desk} />
      {legend && <LegendSheet onClose={() => setLegend(false)} />}
    </div>
  );
}
