import { must } from '../../../util/collections';
import { sidesState } from '../../../wire/links';
import type { SidesView } from '../../../wire/links';
import { only } from '../kind';
import type { Kind } from '../kind';
import { mastershipCommands } from './commands';
import { describeSide } from './sides';

/** It has no bits: its state is what the link's supervision reports, and its alarms are the link's. */
export const mastership: Kind<'mastership'> = {
  nameOf: ({ label }) => label,
  bitName: () => undefined,
  schema: sidesState,
  commands: mastershipCommands,
  indications: () => ({}),
  controls: () => ({}),
  state: ({ def, sidesOf }) => must(sidesOf(def.link), 'sides'),
  alarms: () => [],
  steadyControls: {},
  describe: ({ master, overlap, sides, disagreeing }) =>
    only(
      `Side ${master} is master`,
      overlap && 'Both sides are driven during the overlap',
      ...sides.map((side) => `Side ${side.side} ${describeSide(side)}`),
      disagreeing.length > 0 && `The sides disagree on ${disagreeing.join(', ')}`,
    ),
};

declare module '../kind' {
  interface States {
    mastership: SidesView;
  }
}
