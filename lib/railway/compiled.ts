import { Network } from '../model/network';
import type { Site } from '../model/site';
import { Wiring } from './wiring';

export interface Compiled {
  network: Network;
  wiring: Wiring;
}

const known = new WeakMap<Site, Compiled>();

/** A site's tables. They never change, so every railway of that site shares them: each cursor of a replay, and each time as the active server. */
export function compiled(site: Site): Compiled {
  const found = known.get(site);
  if (found) return found;
  const network = new Network(site);
  const made = { network, wiring: new Wiring(site, network) };
  known.set(site, made);
  return made;
}
