import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Layout } from '../../../lib/model/site';
import type { FrameQuery } from '../../../lib/wire/history';
import { LogPage } from '../log/LogPage';
import { momentInAddress, ReplayView } from './ReplayView';

/** The whole page of `signaldesk replay`. */
export function Archive({
  layout,
  simulated,
  warning,
}: {
  layout: Layout;
  simulated: boolean;
  warning?: string;
}): ReactNode {
  const [moment, setMoment] = useState<FrameQuery>(() => momentInAddress() ?? { at: 0 });
  const [log, setLog] = useState(false);
  const buttons = (
    <button aria-pressed={log} onClick={() => setLog(!log)}>
      Log
    </button>
  );
  return (
    <div className="workstation replaying archive">
      <title>{`Replay of ${layout.name} · Signaldesk`}</title>
      <header className="top-bar">
        <h1>{layout.name}</h1>
        {simulated && <strong className="simulation-label">SIMULATION</strong>}
        {warning ? (
          <strong className="refused">{warning}</strong>
        ) : (
          <span className="dim">A record whose seals are sound. No railway is connected.</span>
        )}
      </header>
      <ReplayView
        moment={moment}
        timeZone={layout.timeZone}
        mayExport
        buttons={buttons}
        below={log && <LogPage layout={layout} onReplay={(seq) => setMoment({ seq })} onClose={() => setLog(false)} />}
      />
    </div>
  );
}
