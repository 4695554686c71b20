import { keysInOrder, must } from '../util/collections';
import { catalogue } from './catalogue';
import type { Catalogue } from './catalogue';
import type { Feature } from './feature';
import * as listed from './kinds';

/** A kind may read the states of those before it. Any that is not named here comes after these. */
const STATE_ORDER = ['health', 'route', 'track', 'axleCounter', 'points', 'signal', 'equipment', 'mastership'] as const;

/** Their names, in order, but with each after those that it needs. Throws if one of those is missing. */
export function inOrderOfNeed(named: Record<string, Pick<Feature, 'needs'>>): string[] {
  const ordered = new Set<string>();
  const add = (name: string, neededBy: readonly string[]): void => {
    const feature = named[name];
    if (!feature) throw new Error(`The feature ${neededBy.at(-1)} needs ${name}, which is not listed`);
    if (neededBy.includes(name)) throw new Error(`The features ${neededBy.join(' and ')} need each other`);
    for (const other of feature.needs ?? []) add(other, [...neededBy, name]);
    ordered.add(name);
  };
  for (const name of Object.keys(named).sort()) add(name, []);
  return [...ordered];
}

/** Every program and thread does this once, before it reads a site or a journal. */
export function installFeatures(named: Record<string, Feature>): void {
  const all: Catalogue['kinds'] = listed;
  const ordered = Object.fromEntries(keysInOrder(all, STATE_ORDER).map((name) => [name, all[name]]));
  const kinds = { ...ordered, ...all };
  const featureNames = inOrderOfNeed(named);
  catalogue.install({ kinds, featureNames, features: featureNames.map((name) => must(named[name], name)) });
}
