import type { Sample } from '../../diagram/legend';
import { lines } from '../../diagram/shapes';
import { berthBox, inkOf } from './berth-symbol';
import type { BerthLook } from './berth-symbol';

const described = (meaning: string, text: string, look: BerthLook): Sample => ({
  meaning,
  shapes: berthBox(look, { x: 36, y: 0 }),
  words: { text, colour: inkOf(look) },
});

export const berthLegend = (): Record<string, Sample[]> => ({
  'Train descriptions': [
    described('Description', '1A23', { state: 'live' }),
    described('Its train is at the signal', '1A23', { state: 'live', occupied: true }),
    described('Undescribed train', '*001', { state: 'placeholder' }),
    described('Last known, or in doubt', '1A23', { state: 'lastKnown' }),
    described('A note in a feed, not a train', '-LB-', { state: 'note' }),
    described('Empty berth', '', { state: 'empty' }),
    {
      meaning: 'Track that a feed does not report',
      shapes: [
        lines(
          [
            [
              { x: 0, y: 0 },
              { x: 72, y: 0 },
            ],
          ],
          'dimText',
          1.4,
        ),
      ],
    },
  ],
});
