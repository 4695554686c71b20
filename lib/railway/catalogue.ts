/** The kinds of object and the features that are installed. The core reaches both only through here. */
import type { Direction, KindName, ObjectDef } from '../model/objects';
import { firstAnswer } from '../util/collections';
import { registry } from '../util/registry';
import type { Feature } from './feature';
import type { Functions, Kind } from './kinds/kind';

export interface Catalogue {
  /** In the order in which states are worked out. */
  kinds: { [K in KindName]: Kind<K> };
  /** Each comes after those that it needs. */
  features: readonly Feature[];
  featureNames: readonly string[];
}

export const catalogue = registry<Catalogue>('The features of lib/features/index.ts');

export const fromCatalogue = <T>(make: (installed: Catalogue) => T): (() => T) => catalogue.derive(make);

export const features = (): readonly Feature[] => catalogue.get().features;

export const featureNames = (): readonly string[] => catalogue.get().featureNames;

export const kindNames = fromCatalogue(({ kinds }) => Object.keys(kinds) as KindName[]);

export const kindOf = (def: { kind: KindName }): Kind<KindName> =>
  catalogue.get().kinds[def.kind] as unknown as Kind<KindName>;

export const functionsOf = (def: ObjectDef, direction: Direction): Functions =>
  direction === 'indication' ? kindOf(def).indications(def) : kindOf(def).controls(def);

/** What the first feature that has an answer says. */
export const askFeatures = <T>(ask: (feature: Feature) => T | undefined): T | undefined => firstAnswer(features(), ask);
