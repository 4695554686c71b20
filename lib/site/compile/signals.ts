import { dot, lineLength, placeOn } from '../../model/geometry';
import type { Point } from '../../model/geometry';
import { Network, reversed } from '../../model/network';
import { isFixed } from '../../model/objects';
import type { SignalDef, Step } from '../../model/objects';
import { commonOf } from '../format/drafts';
import type { Draft, Drafts } from '../format/drafts';
import type { Problems } from '../format/problems';
import type { SignalEntry } from '../format/schema';
import type { Drawing } from './drawing';

type Position = Pick<SignalDef, 'approach' | 'ahead' | 'heading'>;

function position({ at, faces, berth, type }: SignalEntry, steps: Step[], network: Network): Position | string {
  const isEnd = isFixed({ type });
  if (steps.length === 0) return `no line ends at ${at.key}; a signal stands where two tracks join or one ends`;
  if (steps.length > 2) return `it stands on the points at ${at.key}`;
  const along = (step: Step, heading: Point): number => dot(placeOn(network.line(step), 0).heading, heading);

  let behind: Step[];
  if (berth) behind = steps.filter((step) => network.leg(step).track === berth);
  else if (faces) behind = steps.filter((step) => along(step, faces) < -0.01);
  else if (isEnd && steps.length === 1) behind = steps;
  else return 'faces is missing';

  const [back] = behind;
  const [ahead] = steps.filter((step) => step !== back);
  if (berth && back === undefined) return `its berth ${berth} does not end at ${at.key}`;
  if (behind.length > 1 || (back === undefined && steps.length === 2)) {
    return `cannot tell which way it faces at ${at.key}; add "berth:" with the track in rear of it`;
  }
  if (back === undefined && isEnd) return 'it faces away from its track';
  if (ahead !== undefined && back !== undefined && network.leg(ahead).track === network.leg(back).track && !isEnd) {
    return `it stands inside track ${network.leg(ahead).track}; a signal needs a joint`;
  }
  const approach = back === undefined ? undefined : reversed(back);
  const line = network.line(approach ?? ahead ?? 0);
  return { approach, ahead, heading: placeOn(line, approach === undefined ? 0 : lineLength(line)).heading };
}

export function buildSignals(drafts: Drafts, drawing: Drawing, problems: Problems): SignalDef[] {
  const network = new Network({ legs: drawing.legs, objects: [] });
  const tracks = new Set(drafts.tracks.map(({ id }) => id));
  const taken = new Map<string, string>();
  const refuse = ({ id, where }: Draft<SignalEntry>, message: string): [] => {
    if (drafts.drawingWhole || message === 'faces is missing') problems.error(where, message);
    drafts.refused.add(id);
    return [];
  };
  return drafts.signals.flatMap((draft): SignalDef[] => {
    const {
      at,
      type,
      side,
      shunt,
      overlap,
      shuntOverlap,
      repeater,
      approachCleared,
      whenOperated,
      approachLockS,
      approachClearS,
    } = draft.value;
    const working = { shuntOverlap, repeater, approachCleared, whenOperated, approachLockS, approachClearS };
    if (repeater && type !== 'main' && type !== 'automatic')
      problems.error(draft.where, 'only a main or an automatic signal can be a repeater');
    for (const track of [...overlap, ...(shuntOverlap ?? [])].filter(
      (each) => !tracks.has(each) && drafts.drawingWhole,
    )) {
      problems.error(draft.where, `its overlap names ${track}, but there is no such track`);
    }
    const found = position(draft.value, drawing.leaving.get(at.key) ?? [], network);
    if (typeof found === 'string') return refuse(draft, found);
    const key = `${found.approach}>${found.ahead}`;
    const other = taken.get(key);
    if (other) return refuse(draft, `signal ${other} already stands at ${at.key}, facing the same way`);
    taken.set(key, draft.id);
    return [
      {
        ...commonOf(draft),
        kind: 'signal',
        type,
        at: { x: at.x, y: at.y },
        side,
        shunt,
        overlap,
        ...working,
        ...found,
      },
    ];
  });
}
