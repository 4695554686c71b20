import './trains.css';
import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import { berthBarred } from '../../../lib/features/describer/commands';
import type { ObjectDef } from '../../../lib/model/objects';
import type { BrowserFeature } from '../../ui/feature';
import { Choice } from '../../ui/PopupMenu';
import { BerthStore } from './berth-store';
import { BerthControls, BerthPanel } from './BerthPanel';
import { Descriptions } from './descriptions';
import { FeedTables } from './FeedTables';
import { berthLegend } from './legend';
import { LinkMarks } from './LinkMarks';
import { TrainDesk } from './train-desk';
import { TrainsPage } from './TrainsPage';

function SignalBerth({ desk, def }: { desk: Desk; def: ObjectDef }): ReactNode {
  const berth = desk.store.parts.berths.ofSignal(def.id);
  return (
    berth && (
      <div>
        <h3>Berth</h3>
        <BerthControls desk={desk} id={berth.id} />
      </div>
    )
  );
}

function BerthItem({ desk: { store, user, parts }, def }: { desk: Desk; def: ObjectDef }): ReactNode {
  const berth = store.parts.berths.ofSignal(def.id);
  return (
    berth && (
      <Choice
        label="Train description…"
        refusal={berthBarred(berth.id, store.parts.berths, store, user)}
        onAction={() => parts.trains.select(berth.id, false)}
      />
    )
  );
}

export const describer: BrowserFeature = {
  store: (layout) => ({ berths: new BerthStore(layout) }),
  desk: (desk) => ({ trains: new TrainDesk(desk) }),
  pages: [{ name: 'Trains', route: 'trains', shortcut: 't', Component: TrainsPage }],
  Links: LinkMarks,
  Undrawn: FeedTables,
  Inspected: SignalBerth,
  MenuItems: BerthItem,
  sidePanel: (desk) =>
    desk.parts.trains.berth === undefined ? undefined : <BerthPanel desk={desk} id={desk.parts.trains.berth} />,
  otherLinks: ({ centre }) => centre.sources.flatMap(({ id, kind }) => (kind === 'neighbour' ? id : [])),
  layer: (desk) => new Descriptions(desk),
  legend: berthLegend,
  examples: [['interpose 5 1A23', 'Describe a train; also replace, cancel, follow']],
};
