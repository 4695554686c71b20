/** What a feature adds to the screen. Every part is optional. */
import type { ComponentType, ReactElement } from 'react';
import type { Desk, Step } from '../../lib/client/desk';
import { clientFeatures } from '../../lib/client/feature';
import type { ClientFeature } from '../../lib/client/feature';
import type { Offer } from '../../lib/client/offers';
import type { ObjectDef } from '../../lib/model/objects';
import type { Picture } from '../../lib/railway/picture';
import type { Role } from '../../lib/wire/roles';
import type { DiagramLayer } from '../diagram/layer';
import type { Sample } from '../diagram/legend';
import type { Shape } from '../diagram/shapes';

type Slot<Props = unknown> = ComponentType<{ desk: Desk } & Props>;

export interface PageProps {
  desk: Desk;
  simulated: boolean;
  onClose: () => void;
}

/** A page that opens under the diagram. */
export interface PageEntry {
  name: string;
  /** The address `?page=ROUTE` opens it. */
  route: string;
  shortcut: string;
  /** Without this, every role. */
  roles?: readonly Role[];
  simulationOnly?: true;
  /** Something else opens it, so the bar above the diagram has no button for it. */
  unlisted?: true;
  /** The shell itself draws the few that have none. */
  Component?: ComponentType<PageProps>;
}

export interface BrowserFeature extends ClientFeature {
  pages?: readonly PageEntry[];
  maintainerTabs?: Record<string, Slot>;
  /** In the top bar, and among its links. `open` takes a page's route. */
  Summary?: Slot<{ open: (route: string) => void }>;
  Links?: Slot;
  Footer?: Slot<{ serverLostSilenced: boolean; replaying: boolean; open: (route: string) => void }>;
  /** Over everything, live or in a replay. */
  Overlay?: Slot;
  /** In the side panel of a replay. */
  Replayed?: Slot;
  /** In place of the diagram, for a site that draws nothing. */
  Undrawn?: Slot<{ onDrawn: () => void }>;
  /** A further part of an object's inspector, and further items of its menu. */
  Inspected?: Slot<{ def: ObjectDef }>;
  MenuItems?: Slot<{ def: ObjectDef }>;
  /** The way out for a user who may not work an object. */
  Remedy?: Slot<{ def: ObjectDef }>;

  /** Each of these, if it gives anything, takes the place of what the shell would show. */
  sidePanel?(desk: Desk): ReactElement | undefined;
  controls?(desk: Desk, def: ObjectDef): ReactElement | undefined;
  offerRow?(desk: Desk, offer: Offer): ReactElement | undefined;
  offerChoice?(desk: Desk, offer: Offer): ReactElement | undefined;
  /** What it asks at a step of its own, and what it adds to the confirmation of a command. */
  question?(desk: Desk, step: Step): ReactElement | undefined;
  confirming?(desk: Desk, offer: Offer): ReactElement | undefined;
  /** Its own links that the simulator plays, and so can cut. */
  otherLinks?(picture: Picture): string[];
  /** The names of what a user controls. */
  heldBy?(name: string, picture: Picture): string[];

  /** On the diagram: shapes for the railway's state, shapes for what the hand is doing, and a layer that it draws itself. */
  shapes?(picture: Picture): Shape[];
  highlights?(desk: Desk): Shape[];
  layer?(desk: Desk): DiagramLayer;
  /** In the legend: samples by heading, and examples for the command line. */
  legend?(): Record<string, Sample[]>;
  examples?: [typed: string, meaning: string][];
}

export const browserFeatures = (): readonly BrowserFeature[] => clientFeatures.get();
