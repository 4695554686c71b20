import { legOf } from './network';
import type { Network, Onward } from './network';
import { isFixed } from './objects';
import type { Lie, SignalDef, Step } from './objects';

export interface Path {
  steps: Step[];
  points: { id: string; lie: Lie }[];
  via: SignalDef[];
  /** Missing where the path runs off the end of a line. */
  exit?: SignalDef;
}

export interface PathRules {
  endsAt(signal: SignalDef): boolean;
  allows(onward: Onward, facing: boolean): boolean;
}

/** A ladder of n crossovers between two signals has 2^n paths; the search gives up after this many steps. */
const MAX_STEPS = 200_000;

/** Every path from a signal that visits no leg twice and needs no points both ways; undefined if there are too many. */
export function pathsFrom(network: Network, entrance: SignalDef, rules: PathRules): Path[] | undefined {
  const found: Path[] = [];
  const open: { path: Path; next: Onward; facing: boolean }[] = [];
  if (entrance.ahead !== undefined) {
    open.push({ path: { steps: [], points: [], via: [] }, next: { step: entrance.ahead }, facing: false });
  }
  for (let left = MAX_STEPS, top = open.pop(); top; top = open.pop()) {
    if (left-- === 0) return undefined;
    const { path, next, facing } = top;
    const needed = next.points && path.points.find(({ id }) => id === next.points?.id);
    if (!rules.allows(next, facing) || (needed && needed.lie !== next.points?.lie)) continue;
    if (path.steps.some((step) => legOf(step) === legOf(next.step))) continue;

    const signal = network.signalAtEnd(next.step);
    const longer: Path = {
      steps: [...path.steps, next.step],
      points: next.points && !needed ? [...path.points, next.points] : path.points,
      via: path.via,
    };
    const ways = network.onward(next.step);
    if (signal && (rules.endsAt(signal) || isFixed(signal))) found.push({ ...longer, exit: signal });
    else if (ways.length === 0) found.push(longer);
    else {
      if (signal) longer.via = [...path.via, signal];
      for (const way of ways.toReversed()) open.push({ path: longer, next: way, facing: ways.length > 1 });
    }
  }
  return found;
}

/** Whether a main aspect reads up to this signal, and no further. */
export const dividesLine = ({ type, repeater }: SignalDef): boolean =>
  type !== 'shunt' && !(type === 'automatic' && repeater);

/** The plain line that an automatic signal protects, or undefined if points lie in it. */
export function blockAhead(network: Network, signal: SignalDef): Path | undefined {
  if (signal.ahead === undefined) return { steps: [], points: [], via: [] };
  return pathsFrom(network, signal, { endsAt: dividesLine, allows: (way) => !way.points })?.[0];
}
