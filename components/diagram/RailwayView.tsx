import type { ReactNode } from 'react';
import type { Desk } from '../../lib/client/desk';
import { FeatureSlot } from '../ui/FeatureSlot';
import type { Camera } from './camera';
import { Diagram } from './Diagram';

/** The diagram, or for a site that draws nothing, what a feature has in its place. */
export function RailwayView(props: { desk: Desk; camera: Camera; onDrawn: () => void }): ReactNode {
  return props.desk.store.layout.legs.length > 0 ? (
    <Diagram {...props} />
  ) : (
    <FeatureSlot name="Undrawn" desk={props.desk} onDrawn={props.onDrawn} />
  );
}
