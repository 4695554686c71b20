import { lineLength, placeOn, slice } from '../../../lib/model/geometry';
import type { Point } from '../../../lib/model/geometry';
import { reversed } from '../../../lib/model/network';
import type { Picture } from '../../../lib/railway/picture';
import { flashing, lines, offset } from '../../diagram/shapes';
import type { Shape } from '../../diagram/shapes';

const LENGTH = 46;

/** The mark at the start of a line that runs into an area whose indications are out. */
export function edgeMark(line: Point[]): Shape[] {
  const pose = placeOn(line, 3);
  const length = Math.min(LENGTH, lineLength(line));
  return [
    lines([slice(line, 0, length)], 'lost', 12),
    flashing(lines([[offset(pose, 0, 16), offset(pose, 0, -16)]], 'lost', 6)),
  ];
}

/** The edges of each interlocking whose override's failure alarm has been silenced. */
export function demarcation({ network, centre, unheard }: Picture): Shape[] {
  const out = centre.overrides.flatMap(({ id, silenced }) =>
    silenced && !unheard ? network.findOf('equipment', id)?.serves : [],
  );
  return out.flatMap((interlocking) =>
    network
      .all('track')
      .flatMap((track) =>
        track.interlocking === interlocking ? track.legs.flatMap((leg) => [leg * 2, leg * 2 + 1]) : [],
      )
      .filter((inward) => {
        const ways = network.onward(reversed(inward));
        if (ways.length === 0) return network.signalAtEnd(reversed(inward))?.type !== 'buffer';
        return ways.some(({ step }) => network.get('track', network.leg(step).track).interlocking !== interlocking);
      })
      .flatMap((inward) => edgeMark(network.line(inward))),
  );
}
