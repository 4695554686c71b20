import type { Block, ObjectView } from '../wire/states';
import { isReleased } from './kinds/equipment/steady-controls';
import { only } from './kinds/kind';

const blockWords = ({ reason, by, holder: named, worksite, unconfirmed }: Block, _: number, all: Block[]): string => {
  const holder = named ?? (all.length > 1 ? by : null);
  return `${unconfirmed ? 'NOT YET CONFIRMED as ' : ''}blocked${worksite ? ` for worksite ${worksite}` : holder ? ` for ${holder}` : ''}: ${reason}`;
};

/** For a list that gives each worksite once, and not block by block. */
export const withoutWorksites = (view: ObjectView): ObjectView => ({
  ...view,
  blocks: view.blocks.filter(({ worksite }) => !worksite),
});

/** What a signaller has put on an object, and must remember to take off. */
export function restrictionsOf(view: ObjectView): string[] {
  const blocks = view.blocks.map(blockWords);
  if (view.kind === 'points')
    return only(
      ...blocks,
      (view.state?.keyed === 'normal' || view.state?.keyed === 'reverse') && `keyed ${view.state.keyed}`,
      view.state?.keyed === 'unknown' && view.state.locked && 'perhaps keyed',
    );
  if (view.kind === 'axleCounter')
    return only(view.state?.sweep === 'applied' && 'sweep applied', view.state?.ure === 'enabled' && 'URE enabled');
  if (view.kind === 'signal')
    return only(
      ...blocks,
      view.state?.replaced && 'replaced to stop',
      view.state?.reclearing && 'on auto re-clear',
      view.state?.fleeting && `fleeting route ${view.state.fleeting}`,
    );
  if (view.kind !== 'equipment') return blocks;
  const levels = view.state?.levels ?? {};
  return only(
    isReleased(levels) && 'released',
    levels.enabled && 'enabled',
    levels.signalsOn && 'at SIGNALS ON',
    levels.auto && 'at AUTO',
    levels.selected && 'selected',
  );
}
