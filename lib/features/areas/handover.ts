import { isFlood } from '../../railway/alarms/order';
import { titleOf } from '../../railway/picture';
import type { Picture } from '../../railway/picture';
import { restrictionsOf, widelyInForce, withoutWorksites } from '../../railway/restrictions';
import type { ObjectView } from '../../railway/views';
import type { Alarm } from '../../wire/alarms';
import type { AreaView, Handover } from './wire';

/** FNV-1a. It guards against a change, not against a forger. */
function digestOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(16);
}

const asLastKnown = (view: ObjectView): ObjectView =>
  view.integrity === 'lost' && view.lastKnown
    ? ({ ...view, integrity: 'ok', state: view.lastKnown.state } as ObjectView)
    : view;

/** What a desk must know before it takes an area. */
export function handoverOf(area: AreaView, picture: Picture, all: readonly Alarm[]): Handover {
  const defs = picture.network.layout.objects.filter(({ interlocking }) => area.interlockings.includes(interlocking));
  const lost = defs.filter(({ id }) => picture.view(id)?.integrity !== 'ok').length;
  const inForce = [
    ...(area.stopped ? [{ text: 'All signals are held at stop' }] : []),
    ...(lost > 0 ? [{ text: `${lost} objects have lost integrity, and may have more in force than is listed` }] : []),
    ...widelyInForce(picture).flatMap((each) => {
      const here = 'objects' in each ? each.objects.filter((id) => defs.some((def) => def.id === id)) : [];
      return here.length > 0 ? { text: `${each.text}. It blocks ${here.join(', ')}` } : [];
    }),
    ...defs.flatMap((def) => {
      const view = picture.view(def.id);
      const words = view ? restrictionsOf(asLastKnown(withoutWorksites(view))) : [];
      const doubt = view?.integrity === 'lost' ? ' (last known)' : '';
      return words.length > 0 ? { object: def.id, text: `${titleOf(def)} ${words.join(', ')}${doubt}` } : [];
    }),
  ];
  // A flood's own alarm stands for those beneath it, which change too fast for any list of them to be accepted.
  const alarms = all.filter(
    ({ areas = [], under }) => !isFlood(under) && areas.some((id) => area.interlockings.includes(id)),
  );
  const seen = digestOf(JSON.stringify([inForce.map(({ text }) => text), alarms.map(({ id }) => id).sort()]));
  return { inForce, alarms, seen };
}
