import { reversed } from './network';
import type { Network } from './network';
import { isFixed } from './objects';
import type { Step } from './objects';
import { blockAhead } from './paths';

const known = new WeakMap<Network, Set<Step>>();

/** The steps of every route, of every automatic signal's section, and of the plain line that leads to each signal. */
function signalledSteps(network: Network): Set<Step> {
  const steps = new Set(network.all('route').flatMap((route) => route.steps));
  for (const signal of network.all('signal').filter((each) => !isFixed(each))) {
    for (const step of signal.type === 'automatic' ? (blockAhead(network, signal)?.steps ?? []) : []) steps.add(step);
    const behind = new Set(signal.approach === undefined ? [] : [signal.approach]);
    for (const step of behind) {
      steps.add(step);
      const [way] = network.onward(reversed(step));
      if (way && !way.points) behind.add(reversed(way.step));
    }
  }
  return steps;
}

/** Whether a step runs against the only direction in which trains are signalled there. */
export function isWrongWay(step: Step, network: Network): boolean {
  const signalled = known.get(network) ?? signalledSteps(network);
  known.set(network, signalled);
  return !signalled.has(step) && (signalled.has(reversed(step)) || network.leg(step).oneWay === reversed(step));
}
