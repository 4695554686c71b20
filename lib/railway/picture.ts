import { equipmentTypes } from './kinds/equipment/types';
import { isFixed } from '../model/site';
import type { KindName, ObjectDef } from '../model/site';
import type { Network } from '../model/network';
import type { Centre } from '../wire/centre';
import type { ObjectView, States } from '../wire/states';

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
export function nameOf(def: ObjectDef): string {
  switch (def.kind) {
    case 'points':
      return `${def.id} points`;
    case 'signal':
      return `${isFixed(def) ? def.type : 'signal'} ${def.id}`;
    case 'axleCounter':
      return `axle counter ${def.track}`;
    case 'health':
    case 'mastership':
      return def.label;
    case 'equipment':
      return `${equipmentTypes[def.type].noun} ${def.label}`;
    default:
      return `${def.kind} ${def.id}`;
  }
}

/** With a capital, unless it starts with a name such as iMAC. */
export const sentence = (text: string): string => text.replace(/^[a-z](?![A-Z])/, (letter) => letter.toUpperCase());
export const titleOf = (def: ObjectDef): string => sentence(nameOf(def));

/** What a lost object remembers: the state that it had until `at`, or else what it remembered already. */
export const lastKnownOf = (
  before: ObjectView | undefined,
  at: number,
): { state: States[KindName]; at: number } | null =>
  before?.integrity === 'ok' ? { state: before.state, at } : (before?.lastKnown ?? null);
