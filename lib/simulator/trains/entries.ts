import { reversed } from '../../model/network';
import type { Network } from '../../model/network';
import type { Step } from '../../model/objects';

/** A place where a train can appear: running in from beyond the layout, or standing at a buffer. */
export interface Entry {
  /** The plain line from the end to the first signal or points. */
  steps: Step[];
  atBuffer: boolean;
  lengthM: number;
}

export function entriesOf(network: Network): Entry[] {
  return [...network.layout.legs.keys()]
    .flatMap((leg) => [leg * 2, leg * 2 + 1])
    .flatMap((first): Entry[] => {
      const atBuffer = network.signalAtEnd(reversed(first))?.type === 'buffer';
      if (!atBuffer && network.onward(reversed(first)).length > 0) return [];
      const steps = [first];
      for (let step = first; !network.signalAtEnd(step);) {
        const [way] = network.onward(step);
        // A train let in here would meet points, or the far end, with no signal to protect it.
        if (!way || way.points || steps.includes(way.step)) return [];
        steps.push((step = way.step));
      }
      const wrongWay = steps.some((step) => (network.leg(step).oneWay ?? step) !== step);
      // A route the other way could end at such a signal, and would know nothing of a train coming up behind it.
      const backs = steps
        .slice(1)
        .some((step) => network.signalAtEnd(reversed(step))?.repeater !== true && network.signalAtEnd(reversed(step)));
      return wrongWay || backs
        ? []
        : [{ steps, atBuffer, lengthM: steps.reduce((sum, step) => sum + network.leg(step).lengthM, 0) }];
    });
}
