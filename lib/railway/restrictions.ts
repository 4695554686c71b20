import type { ObjectView } from '../wire/states';
import { isReleased } from './kinds/equipment';
import { only } from './kinds/kind';

/** What a signaller has put on an object, and must remember to take off. */
export function restrictionsOf(view: ObjectView): string[] {
  const blocks = view.blocks.map(({ reason }) => `blocked: ${reason}`);
  if (view.kind === 'points')
    return only(
      ...blocks,
      (view.state?.keyed === 'normal' || view.state?.keyed === 'reverse') && `keyed ${view.state.keyed}`,
    );
  if (view.kind === 'axleCounter')
    return only(view.state?.sweep === 'applied' && 'sweep applied', view.state?.ure === 'enabled' && 'URE enabled');
  if (view.kind === 'signal')
    return only(...blocks, view.state?.replaced && 'replaced to stop', view.state?.reclearing && 'on auto re-clear');
  if (view.kind === 'equipment')
    return only(view.state && isReleased(view.state.levels) && 'released', view.state?.levels.enabled && 'enabled');
  return blocks;
}
