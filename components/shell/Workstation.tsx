import { useCallback, useEffect, useState } from 'react';
import type { ReactNode } from 'react';
import type { Layout } from '../../lib/model/site';
import type { FrameQuery } from '../../lib/wire/history';
import { mayInvestigate } from '../../lib/wire/roles';
import type { User } from '../../lib/wire/roles';
import { FeatureSlot } from '../ui/FeatureSlot';
import { CommandLine } from './CommandLine';
import { LiveView } from './LiveView';
import { LogPage } from './log/LogPage';
import { Notices } from './Notices';
import { firstPage } from './pages';
import { momentInAddress, ReplayView } from './replay/ReplayView';
import { TopBar } from './TopBar';
import { useWorkstation } from './use-workstation';

/** The live railway or a replay of it. The alarms below are live in both. */
export function Workstation({
  layout,
  user,
  simulated,
}: {
  layout: Layout;
  user: User;
  simulated: boolean;
}): ReactNode {
  const { desk, onDrawn } = useWorkstation(layout, user);
  const [silenced, setSilenced] = useState(false);
  const [page, setPage] = useState(() => firstPage(user.role, simulated));
  const [moment, setMoment] = useState(momentInAddress);
  const replay = useCallback((query: FrameQuery) => (desk.abandon(), setMoment(query)), [desk]);
  useEffect(() => desk.store.subscribe(() => desk.store.status === 'live' && setSilenced(false)), [desk]);
  // A live alarm's object is shown on the live diagram.
  useEffect(() => desk.reveal.subscribe(() => setMoment(undefined)), [desk]);

  const open = (name: string): void => {
    setMoment(undefined);
    setPage(page === name && !moment ? undefined : name);
  };
  const investigates = mayInvestigate(user.role);
  const log = page === 'log' && (
    <LogPage layout={layout} onReplay={(seq) => replay({ seq })} onClose={() => setPage(undefined)} />
  );
  const buttons = (
    <>
      {investigates && (
        <button aria-pressed={page === 'log'} onClick={() => setPage(page === 'log' ? undefined : 'log')}>
          Log
        </button>
      )}
      <button className="primary" onClick={() => setMoment(undefined)}>
        Back to live
      </button>
    </>
  );
  return (
    <div
      className={[
        'workstation',
        simulated && 'simulated',
        moment && 'replaying',
        layout.feedAreas.some(({ recorded }) => recorded) && 'recorded',
      ]
        .filter(Boolean)
        .join(' ')}
    >
      <title>{`${moment ? 'Replay of ' : ''}${layout.name} · Signaldesk`}</title>
      <TopBar desk={desk} simulated={simulated} onOpen={open} />
      {moment ? (
        <ReplayView
          moment={moment}
          timeZone={layout.timeZone}
          mayExport={investigates}
          buttons={buttons}
          below={log}
          onDrawn={onDrawn}
        />
      ) : (
        <LiveView
          desk={desk}
          simulated={simulated}
          page={page}
          setPage={setPage}
          log={log}
          onReplay={replay}
          onDrawn={onDrawn}
          onSilence={silenced ? undefined : () => setSilenced(true)}
        />
      )}
      <footer>
        <FeatureSlot
          name="Footer"
          desk={desk}
          serverLostSilenced={silenced}
          replaying={moment !== undefined}
          open={open}
        />
        {!moment && (
          <section className="command-strip" aria-label="Commands">
            <Notices desk={desk} />
            <CommandLine desk={desk} />
          </section>
        )}
      </footer>
      <FeatureSlot name="Overlay" desk={desk} />
    </div>
  );
}
