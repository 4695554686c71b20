/** Turns what a command drives into a request to the field, and the field's reasons into a signaller's words. */
import type { Delivery, Obstacle, OutputRequest } from '../../../field/outputs';
import type { Controls as StationControls } from '../../../field/sides/controls';
import { systems } from '../../../field/systems';
import type { BitDef } from '../../../model/links';
import type { ObjectDef } from '../../../model/objects';
import type { Command, Drive } from '../../../railway/commands/command';
import type { Railway } from '../../../railway/railway';
import { must } from '../../../util/collections';
import type { Field } from '../links/field';
import { bitsOfControl, levelsOf } from '../steady/control-ref';

/** An axle counter rejects any other reset pulse (TS 05260, table 4). */
const RESET_PULSE = { minMs: 500, maxMs: 1500 };

export const obstacles: Record<Exclude<Obstacle, 'withheld'>, string> = {
  offline: 'The link that carries this control has failed',
  slow: 'The link is answering too slowly to keep this pulse within its limits, so it was not sent. Call the maintainer',
  pulsing: 'The same control is still being sent. Try again in a moment',
};
export const sharesWith = (others: string): string =>
  `This control shares a byte or register with ${others}, whose position is not known. That must first be indicated, or be given`;
export const undelivered: Record<Exclude<Delivery, 'delivered'>, string> = {
  unsent: 'The link could not carry the control, and it was not sent',
  unknown: 'The interlocking did not answer. It may or may not have acted, and the control was not sent again',
};

export interface Controls {
  outputs: StationControls;
  request: OutputRequest;
  bits: readonly BitDef[];
}

export function controlsFor(
  { wiring, site }: Railway,
  field: Field,
  { steady, pulse, cutShort }: Drive,
  def: ObjectDef,
  { protective: urgent }: Command,
): Controls | undefined {
  if (steady) {
    const ref = { def, name: steady.name };
    const { bit, levels } = levelsOf(wiring, ref, steady.position);
    return { outputs: field.controls(bit), request: { steady: levels, urgent }, bits: bitsOfControl(wiring, ref) };
  }
  const bitsOf = (names: readonly string[] = []) => names.flatMap((name) => wiring.controlBits(def.id, name));
  const [first] = bitsOf(pulse);
  if (!first) return undefined;
  const { pulseMs, system } = must(
    site.links.find(({ id }) => id === first.link),
    'link',
  );
  const numbers = (names?: readonly string[]): number[] =>
    bitsOf(names).flatMap(({ bit, station }) => (station === first.station ? bit : []));
  const limits = def.kind === 'axleCounter' ? RESET_PULSE : { maxMs: systems[system].maxPulseMs };
  return {
    outputs: field.controls(first),
    request: { pulse: { bits: numbers(pulse), pulseMs, ...limits }, cutShort: numbers(cutShort), urgent },
    bits: bitsOf(pulse),
  };
}
