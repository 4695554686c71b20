import { useCallback, useEffect, useState } from 'react';
import type { ReactNode } from 'react';
import type { Layout } from '../../lib/site/model';
import type { User } from '../../lib/wire/roles';
import { AlarmStrip } from '../alarms/AlarmStrip';
import { Diagram } from '../diagram/Diagram';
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
  const [status, setStatus] = useState(false);
  const showLegend = useCallback(() => setLegend(true), []);
  const toggleStatus = useCallback(() => setStatus((open) => !open), []);
  useKeys(desk, camera, showLegend, toggleStatus);
  useEffect(() => desk.store.subscribe(() => desk.store.status === 'live' && setSilenced(false)), [desk]);

  return (
    <div className={simulated ? 'workstation simulated' : 'workstation'}>
      <title>{`${layout.name} · Signaldesk`}</title>
      <TopBar desk={desk} simulated={simulated} />
      <ViewBar store={desk.store} camera={camera}>
        <button aria-pressed={status} onClick={toggleStatus}>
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
            <ServerBanner store={desk.store} onSilence={silenced ? undefined : () => setSilenced(true)} />
            {simulated && !status && <Hint desk={desk} />}
          </div>
          {status && <StatusPage desk={desk} onClose={toggleStatus} />}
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
