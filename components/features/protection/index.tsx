import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { mayControl } from '../../../lib/wire/roles';
import type { BrowserFeature } from '../../ui/feature';
import { useWatch } from '../../ui/use-watch';
import { BlockChoice } from './BlockChoice';
import { BlockForm } from './BlockForm';
import { BlockMeant } from './BlockMeant';
import { marked } from './highlights';
import { NewWorksite } from './NewWorksite';
import { ProtectionPage } from './ProtectionPage';
import { ReleaseCode } from './ReleaseCode';
import { WorksiteDesk } from './worksite-desk';

import './protection.css';

function Applied({ desk }: { desk: Desk }): ReactNode {
  useWatch(desk);
  const { worksite } = desk.parts;
  return worksite.applied && <ReleaseCode outcome={worksite.applied} onClose={() => worksite.show(undefined)} />;
}

export const protection: BrowserFeature = {
  desk: (desk) => ({ worksite: new WorksiteDesk(desk) }),
  pages: [{ name: 'Protection', route: 'protection', shortcut: 'p', Component: ProtectionPage }],
  Overlay: Applied,
  sidePanel: (desk) => desk.parts.worksite.marking && <NewWorksite desk={desk} tracks={desk.parts.worksite.marking} />,
  offerRow: (desk, { command, target }) =>
    command.block === 'apply' && mayControl(desk.user.role) ? <BlockForm desk={desk} target={target} /> : undefined,
  offerChoice: (desk, offer) =>
    offer.command.block === 'apply' && !offer.refusal ? <BlockChoice desk={desk} offer={offer} /> : undefined,
  confirming: (desk, offer) => offer.command.block && <BlockMeant desk={desk} offer={offer} />,
  highlights: ({ parts: { worksite }, store }) => (worksite.marking ? marked(worksite.marking, store.network) : []),
  examples: [['101 block why', 'Block, with a reason']],
};
