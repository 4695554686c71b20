import type { AlarmRaiser } from '../../../railway/alarms/raiser';
import { keyOf } from '../../../railway/journal/memory';
import { nameOf, titleOf } from '../../../railway/picture';
import type { ControlRef } from './control-ref';

const words = (text: string): string => (text === 'ure' ? 'URE' : text === 'signalsOn' ? 'SIGNALS ON' : text);
const subjectOf = ({ def, name }: ControlRef): string => `${titleOf(def)}: ${words(name)}`;
export const phraseOf = ({ def, name }: ControlRef): string => `the ${words(name)} of ${nameOf(def)}`;
const CHECK = 'The journal may be older than the railway: check all protection.';

export const unprovedKey = ({ def, name }: ControlRef): string => keyOf(def.id, `${name}-unproved`);

/** An alarm that is over as soon as it is raised, and so stays until it is acknowledged. */
const announce = (alarms: AlarmRaiser, { def, name }: ControlRef, message: string, advice: string): void =>
  alarms.announce(keyOf(def.id, `${name}-found`), { object: def.id, priority: 'high', message, advice });

/** With nothing `found`, the indications only rule the journal's position out. */
export function reportDifference(
  alarms: AlarmRaiser,
  ref: ControlRef,
  position: string,
  found: string | undefined,
): void {
  const fact = found === undefined ? `does not show as ${words(position)}` : `was found ${words(found)}`;
  const message = `${subjectOf(ref)} ${fact}, but the journal had it ${words(position)}`;
  const kept = ref.name === 'block' && position === 'on';
  const left = kept
    ? 'Signaldesk still holds it: remove it, or apply it again to make it vital'
    : 'It has been left as it was found';
  announce(alarms, ref, message, `${left}. ${CHECK}`);
}

export function reportSentUnproved(alarms: AlarmRaiser, ref: ControlRef, position: string): void {
  const message = `${subjectOf(ref)} was sent as ${words(position)}, since a control that had to go shares its byte or register`;
  announce(alarms, ref, message, `That position could not be checked. ${CHECK}`);
}

/** With no `position`, the alarm ends. */
export function reportUnproved(alarms: AlarmRaiser, ref: ControlRef, position?: string, because?: string): void {
  alarms.set(unprovedKey(ref), position !== undefined, {
    object: ref.def.id,
    priority: 'medium',
    message: `${subjectOf(ref)} may be ${words(position ?? '')}, but the indications cannot confirm that, and ${because}`,
    advice:
      'It is not sent until the indications show it. To settle it now, give the position that you want, and likewise any others that you are then asked for.',
  });
}
