import type { ObjectDef } from '../../site/model';
import { blockedBecause } from '../availability';
import { nameOf, stateOf, titleOf } from '../picture';
import type { Picture } from '../picture';
import type { Command } from './command';

const kinds = ['signal', 'points', 'track', 'route'] as const;
type Blockable = (typeof kinds)[number];

const vitalCapable = (def: ObjectDef): boolean => def.controls.includes('block');
/** Protection must never depend on a link, so where integrity is lost Signaldesk holds the block itself. */
const vitalNow = (def: ObjectDef, picture: Picture): boolean =>
  vitalCapable(def) && picture.view(def.id)?.integrity === 'ok';
const indicated = (def: ObjectDef, picture: Picture): boolean => picture.view(def.id)?.blocks[0]?.vital === true;

/** The interlocking knows nothing of a block that Signaldesk holds, and would go on setting this signal's route. */
function reclearingOver(def: ObjectDef, picture: Picture): string | undefined {
  const routes =
    def.kind === 'route' ? [def] : [...picture.network.routesOver(def.id), ...picture.network.routesFrom(def.id)];
  return routes.find(
    ({ id, entrance }) => stateOf(picture, 'route', id)?.set && stateOf(picture, 'signal', entrance)?.reclearing,
  )?.entrance;
}

const apply: Command<Blockable> = {
  name: 'block.apply',
  kinds,
  label: 'Apply block',
  word: 'block',
  block: 'apply',
  protective: true,
  overtakes: [
    'route.set',
    'route.cancel',
    'points.normal',
    'points.centre',
    'points.reverse',
    'signal.replace',
    'signal.restore',
    'reclear.on',
    'reclear.off',
  ],
  whileLost: true,
  refusal(def, picture) {
    // A block found in the interlocking may be someone else's, and one that it never took can be tried again.
    const ours = picture.view(def.id)?.blocks[0]?.by;
    return ours && (!vitalNow(def, picture) || indicated(def, picture)) ? blockedBecause(def, picture) : undefined;
  },
  drive: (def, picture) => (vitalNow(def, picture) ? { hold: { name: 'block', position: 'on' } } : {}),
  progress(def, picture, { hold }) {
    if (!hold && vitalCapable(def)) {
      return {
        done: `${titleOf(def)} blocked by Signaldesk only. To make it vital, apply it again when integrity returns`,
      };
    }
    if (!hold) {
      const caveat =
        def.kind === 'signal' && def.type === 'automatic' ? '. It bars routes to it, and does not put it to stop' : '';
      const reclearing = reclearingOver(def, picture);
      if (reclearing)
        return {
          done: `${titleOf(def)} blocked by Signaldesk. Signal ${reclearing} is on auto re-clear, and will clear again unless you take it off`,
        };
      return { done: `${titleOf(def)} blocked by Signaldesk${caveat}` };
    }
    if (indicated(def, picture)) return { done: `${titleOf(def)} blocked in the interlocking` };
    return { waitingFor: `The interlocking did not indicate a block on ${nameOf(def)}`, limit: 'commandMs' };
  },
};

const remove: Command<Blockable> = {
  name: 'block.remove',
  kinds,
  label: 'Remove block',
  word: 'unblock',
  block: 'remove',
  consequence: () => 'Routes can then be set over it. Make sure that the protection is no longer needed.',
  refusal(def, picture) {
    const block = picture.view(def.id)?.blocks[0];
    if (!block) return `There is no block on ${nameOf(def)}`;
    return block.by === null && !vitalCapable(def)
      ? 'This block was applied in the interlocking, and can be removed only there'
      : undefined;
  },
  drive: (def) => (vitalCapable(def) ? { hold: { name: 'block', position: 'off' } } : {}),
  progress: (def, picture) =>
    vitalCapable(def) && indicated(def, picture)
      ? { waitingFor: `The interlocking still indicates a block on ${nameOf(def)}`, limit: 'commandMs' }
      : { done: `Block removed from ${nameOf(def)}` },
};

export const blockCommands = [apply, remove];
