import { useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { browserFeatures } from '../../ui/feature';
import { Choice, Page } from '../../ui/Page';
import { useStore } from '../../ui/use-watch';
import { BitTable } from './BitTable';
import { LinkOverview } from './LinkOverview';
import { Locations } from './Locations';
import { ProtocolMonitor } from './ProtocolMonitor';
import { TimingChart } from './TimingChart';

export function MaintainerPage({ desk, onClose }: { desk: Desk; onClose: () => void }): ReactNode {
  useStore(desk.store, 'links');
  const [tab, setTab] = useState('Links');
  /** Each as `LINK/NAME`. */
  const [charted, setCharted] = useState<readonly string[]>([]);
  const views: Record<string, ReactNode> = {
    Links: <LinkOverview desk={desk} />,
    Bits: <BitTable desk={desk} charted={charted} onChart={setCharted} />,
    Timing: <TimingChart store={desk.store} bits={charted} />,
    Protocol: <ProtocolMonitor store={desk.store} />,
    Locations: <Locations desk={desk} />,
  };
  for (const [name, Tab] of browserFeatures().flatMap(({ maintainerTabs = {} }) => Object.entries(maintainerTabs)))
    views[name] = <Tab desk={desk} />;
  return (
    <Page
      title="Maintainer"
      tools={<Choice label="Show" choices={Object.keys(views)} chosen={tab} onChoose={setTab} />}
      onClose={onClose}
    >
      {desk.store.status === 'live' ? views[tab] : <p className="lost">The server is not being heard.</p>}
    </Page>
  );
}
