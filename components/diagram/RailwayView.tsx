import type { ReactNode } from 'react';
import type { Desk } from '../../lib/client/desk';
import { FeedTables } from '../features/describer/FeedTables';
import type { Camera } from './camera';
import { Diagram } from './Diagram';

/** The diagram, or for a site that draws nothing, its feeds' tables. */
export function RailwayView(props: { desk: Desk; camera: Camera; onDrawn: () => void }): ReactNode {
  return props.desk.store.layout.legs.length > 0 ? (
    <Diagram {...props} />
  ) : (
    <FeedTables desk={props.desk} onDrawn={props.onDrawn} />
  );
}
