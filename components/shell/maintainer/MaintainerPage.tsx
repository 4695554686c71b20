import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { Choice, Page } from '../../ui/Page';
import { useWatch } from '../../ui/use-watch';
import { BitTable } from './BitTable';
import { LinkOverview } from './LinkOverview';
import { Locations } from './Locations';
import { ProtocolMonitor } from './ProtocolMonitor';
import { TimingChart } from './TimingChart';
import { TrendTables } from './TrendTables';

const tabs = ['Links', 'Bits', 'Timing', 'Protocol', 'Locations', 'Trends'] as const;

export function MaintainerPage({ desk, onClose }: { desk: Desk; onClose: () => void }): ReactNode {
  useWatch(desk.store);
  const [tab, setTab] = useState<(typeof tabs)[number]>('Links');
  /** Each as `LINK/NAME`. */
  const [charted, setCharted] = useState<readonly string[]>([]);
  const views = {
    Links: <LinkOverview desk={desk} />,
    Bits: <BitTable desk={desk} charted={charted} onChart={setCharted} />,
    Timing: <TimingChart store={desk.store} bits={charted} />,
    Protocol: <ProtocolMonitor store={desk.store} />,
    Locations: <Locations desk={desk} />,
    Trends: <TrendTables desk={desk} />,
  };
  return (
    <Page
      title="Maintainer"
      tools={<Choice label="Show" choices={tabs} chosen={tab} onChoose={setTab} />}
      onClose={onClose}
    >
      {desk.store.status === 'live' ? views[tab] : <p className="lost">The server is not being heard.</p>}
    </Page>
  );
}
