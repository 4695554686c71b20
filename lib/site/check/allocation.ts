/** Section 7.8.2 of TS 05260: which system indicates what. A breach is a warning, since every state is still right. */
import type { Network } from '../../model/network';
import { isFixed } from '../../model/objects';
import type { ObjectDef, Step } from '../../model/objects';
import { unique } from '../../util/collections';
import type { Binding } from '../bits/binding';
import { some } from '../format/problems';
import type { Problems, Where } from '../format/problems';

interface Context {
  network: Network;
  /** The link that indicates a track or any other object. Undefined for one that is watched through a feed. */
  systemOf: (id: string) => string | undefined;
  /** Whether a link's list has a numbered copy of another system's track, as section 7.8.5 provides for a boundary. */
  repeats: (link: string, track: string) => boolean;
  warn: (def: ObjectDef, message: string) => void;
}

/** A signal, its routes and the first track of each belong in one system. */
function checkSignals({ network, systemOf, repeats, warn }: Context): void {
  for (const signal of network.all('signal')) {
    const own = systemOf(signal.id);
    if (!own || isFixed(signal)) continue;
    const routes = network.routesFrom(signal.id);
    const first = unique([
      ...routes.flatMap(({ tracks }) => tracks.slice(0, 1)),
      ...(signal.ahead === undefined ? [] : [network.leg(signal.ahead).track]),
    ]);
    const astray = [
      ...first.filter((id) => !repeats(own, id)).map((id) => ({ id, what: `its first track ${id}` })),
      ...routes.map(({ id }) => ({ id, what: `its route ${id}` })),
    ].flatMap(({ id, what }) => ((systemOf(id) ?? own) === own ? [] : `${what} is on link ${systemOf(id)}`));
    if (astray.length > 0)
      warn(signal, `it is on link ${own}, but ${some(astray)}; TS 05260 section 7.8.2 asks for them in one system`);
  }
}

/** The first track of a system that a train could reach from a step, without reversing, after leaving that system. */
function returnTo(system: string, from: Step, { network, systemOf }: Context): string | undefined {
  const reached = new Set([from]);
  for (const step of reached) {
    const { track } = network.leg(step);
    if (systemOf(track) === system) return track;
    for (const way of network.onward(step)) reached.add(way.step);
  }
  return undefined;
}

/** A line that has passed from one system to the next does not come back to the first. */
function checkContiguity(context: Context): void {
  const { network, systemOf, warn } = context;
  const reported = new Set<string>();
  for (const def of network.all('track')) {
    const own = systemOf(def.id);
    if (!own) continue;
    for (const { step } of def.legs.flatMap((leg) => [...network.onward(leg * 2), ...network.onward(leg * 2 + 1)])) {
      const next = network.leg(step).track;
      const other = systemOf(next);
      if (!other || other === own || reported.has(`${own} ${other}`)) continue;
      const again = returnTo(own, step, context);
      if (again === undefined) continue;
      reported.add(`${own} ${other}`);
      warn(
        def,
        `the line passes from link ${own} to link ${other} at ${next}, and back to link ${own} at ${again}; TS 05260 section 7.8.2 asks that a system's tracks be contiguous`,
      );
    }
  }
}

export function checkAllocation(
  network: Network,
  interlockings: readonly { id: string; link: string }[],
  bindings: readonly Binding[],
  whereOf: (def: ObjectDef) => Where,
  problems: Problems,
): void {
  const links = new Map(interlockings.map(({ id, link }) => [id, link || undefined]));
  const context: Context = {
    network,
    systemOf: (id) => links.get(network.find(id)?.interlocking ?? ''),
    repeats: (link, track) => bindings.some((each) => each.link.id === link && each.repeated.has(track)),
    warn: (def, message) => problems.warning(whereOf(def), message),
  };
  checkSignals(context);
  checkContiguity(context);
}
