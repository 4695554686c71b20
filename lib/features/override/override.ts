/** What the desk can work out about a remote control override. */
import { clash } from '../../model/conflicts';
import type { Network } from '../../model/network';
import type { EquipmentDef } from '../../model/objects';
import { positionNames } from '../../railway/kinds/equipment/override-switch';
import type { Position } from '../../railway/kinds/equipment/override-switch';
import { stateOf } from '../../railway/picture';
import type { Picture } from '../../railway/picture';
import { unique } from '../../util/collections';
import type { OverrideView } from './wire';

export const TEST_EVERY_MS = 7 * 24 * 3600_000;

export const overridesIn = (network: Network): EquipmentDef[] =>
  network.all('equipment').filter(({ type }) => type === 'override');
export const overrideOf = (interlocking: string | undefined, network: Network): EquipmentDef | undefined =>
  network.all('equipment').find(({ type, serves }) => type === 'override' && serves === interlocking);
export const buttonsOf = (def: EquipmentDef, network: Network): EquipmentDef[] =>
  network.all('equipment').filter(({ type, serves }) => type === 'alternativeRoute' && serves === def.serves);
export const panelOf = ({ id }: EquipmentDef, { centre }: Picture): OverrideView | undefined =>
  centre.overrides.find((each) => each.id === id);

/** The position that the interlocking proves, which may not be that of the switch. */
export function provedAt(def: EquipmentDef | undefined, picture: Picture): Position | undefined {
  const levels = def && stateOf(picture, 'equipment', def.id)?.levels;
  const [position, other] = positionNames.filter((name) => levels?.[name]);
  return other ? undefined : position;
}

/** Whether the interlocking is, or was when last seen, setting routes by itself. */
export function mayBeInAuto(def: EquipmentDef | undefined, picture: Picture): boolean {
  const view = def && picture.view(def.id);
  if (view?.kind !== 'equipment') return false;
  return (view.integrity === 'ok' ? view.state : view.lastKnown?.state)?.levels.auto === true;
}

/** Selected, or on its way to being. */
export const isSelected = ({ id }: EquipmentDef, picture: Picture): boolean =>
  stateOf(picture, 'equipment', id)?.levels.selected === true ||
  picture.view(id)?.pending.includes('alternative.select') === true;

/** The routes that override has set or may set at any moment, and that have yet to be requested from the desk. */
export function toSynchronise(def: EquipmentDef, picture: Picture): string[] {
  const { network } = picture;
  if (provedAt(def, picture) !== 'auto') return [];
  const chosen = buttonsOf(def, network).flatMap((button) =>
    isSelected(button, picture) ? (button.routes ?? []) : [],
  );
  const through = (def.routes ?? []).filter((id) => !clash([id], chosen, network));
  const set = network
    .all('route')
    .flatMap(({ id, interlocking }) => (interlocking === def.serves && stateOf(picture, 'route', id)?.set ? id : []));
  const blocked = (id: string): boolean =>
    network.get('route', id).tracks.some((track) => picture.view(track)?.blocks.some(({ vital }) => vital));
  // Only a route that has a control of its own can be out of step with the desk.
  return unique([...[...through, ...chosen].filter((id) => !blocked(id)), ...set]).filter(
    (id) => network.get('route', id).controls.includes('request') && !panelOf(def, picture)?.synchronised.includes(id),
  );
}
