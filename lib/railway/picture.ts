import type { Network } from '../model/network';
import type { KindName, ObjectDef } from '../model/objects';
import { kindOf } from './catalogue';
import type { Centre } from './centre';
import type { States } from './kinds/kind';
import type { ObjectView } from './views';

/** The railway as it is now indicated. The server and the browser each have one, and judge commands by it alike. */
export interface Picture {
  network: Network;
  /** Set in a browser that cannot hear the server, and so can give no command at all. */
  readonly unheard?: boolean;
  /** Set in the server, which lends a free area to a program that gives a command there. A desk takes it first. */
  readonly lends?: boolean;
  /** Set in a viewer server, to why nothing that it has is current. */
  readonly behind?: string;
  readonly centre: Centre;
  view(id: string): ObjectView | undefined;
}

/** An object's state, or undefined when its integrity is lost. */
export function stateOf<K extends KindName>(picture: Picture, kind: K, id: string): States[K] | undefined {
  const view = picture.view(id);
  return view?.kind === kind && view.integrity === 'ok' ? (view.state as States[K]) : undefined;
}

/** How a signaller would name an object in the middle of a sentence. */
export const nameOf = (def: ObjectDef): string => kindOf(def).nameOf(def);

/** With a capital, unless it starts with a name such as iMAC. */
export const sentence = (text: string): string => text.replace(/^[a-z](?![A-Z])/, (letter) => letter.toUpperCase());
export const titleOf = (def: ObjectDef): string => sentence(nameOf(def));
