import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { areaOf, isFree } from '../../../lib/features/areas/control';
import type { ObjectDef } from '../../../lib/model/objects';
import { mayControl } from '../../../lib/wire/roles';
import type { BrowserFeature } from '../../ui/feature';
import { areaDesk } from './area-desk';
import { AreasPage } from './AreasPage';
import { AreaSummary } from './AreaSummary';

import './areas.css';

function TakeControl({ desk, def }: { desk: Desk; def: ObjectDef }): ReactNode {
  const area = areaOf(desk.store.centre, def.interlocking);
  return (
    area &&
    isFree(area) &&
    mayControl(desk.user.role) && <button onClick={() => desk.send('area.take', area.id)}>Take control</button>
  );
}

export const areas: BrowserFeature = {
  desk: (desk) => ({ areas: areaDesk(desk) }),
  pages: [{ name: 'Areas of control', route: 'control', shortcut: 'c', unlisted: true, Component: AreasPage }],
  Summary: AreaSummary,
  Remedy: TakeControl,
  heldBy: (user, { centre }) => centre.areas.flatMap(({ name, holder }) => (holder === user ? name : [])),
  examples: [['stop AJ', 'All signals in an area to stop']],
};
