import type { ReactNode } from 'react';
import { isAnyActive, lieOf } from '../../../lib/features/describer/feed-objects';
import type { FeedBytes } from '../../../lib/features/describer/wire';
import type { SopBit } from '../../../lib/model/describer';
import { groupBy } from '../../../lib/util/collections';

type Bytes = FeedBytes['bytes'];
/** Whether a thing belongs in a row, by its bits. */
type Belongs = (bits: SopBit[], bytes: Bytes) => boolean | undefined;

const lying =
  (wanted: (lie: { normal: boolean; reverse: boolean }) => boolean): Belongs =>
  (bits, bytes) => {
    const lie = lieOf(bits, bytes);
    return lie && wanted(lie);
  };

const OTHER = '';
const ROWS: [label: string, type: string, belongs: Belongs][] = [
  ['Routes set', 'RTE', isAnyActive],
  ['Tracks occupied', 'TRK', isAnyActive],
  ['Points reverse', 'PTS', lying(({ normal, reverse }) => reverse && !normal)],
  ['Points not detected', 'PTS', lying(({ normal, reverse }) => normal === reverse)],
  ['Other indications', OTHER, isAnyActive],
];

/** All that an area's bits say, apart from its signals. */
export function FeedIndications({ bits, bytes }: { bits: SopBit[]; bytes: Bytes }): ReactNode {
  const byRow = groupBy(bits, ({ type }) => (['SIG', 'RTE', 'TRK', 'PTS'].includes(type) ? type : OTHER));
  return ROWS.map(([label, type, belongs]) => {
    const things = groupBy(byRow.get(type) ?? [], (bit) => (type === OTHER ? `${bit.type} ${bit.name}` : bit.name));
    const judged = [...things].map(([name, own]) => ({ name, listed: belongs(own, bytes) }));
    const unknown = judged.filter(({ listed }) => listed === undefined).length;
    return (
      things.size > 0 && (
        <p key={label}>
          <span className="dim">{label}:</span>{' '}
          {judged.flatMap(({ name, listed }) => (listed ? name : [])).join(', ') || (unknown < things.size && 'none')}{' '}
          {unknown > 0 && (
            <span className="lost">
              {unknown} of {things.size} unknown
            </span>
          )}
        </p>
      )
    );
  });
}
