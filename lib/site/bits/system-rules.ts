/** What a link's system asks of its bit list as a whole. */
import { cellOf, isRegister } from '../../field/protocols/modbus/address';
import { systems } from '../../field/systems';
import type { EquipmentDef, ObjectDef } from '../../model/objects';
import { functionsOf } from '../../railway/catalogue';
import { equipmentTypes } from '../../railway/kinds/equipment/types';
import { groupBy, unique } from '../../util/collections';
import { some } from '../format/problems';
import type { Problems } from '../format/problems';
import { addressingOf, DUPLINE_CHANNELS } from './addressing';
import type { Binding } from './binding';
import type { BitRow } from './list';

/** The TMS interface asks for this many spare bits, over and above those in use. */
export const SPARE_SHARE = 0.15;

/** How many bits the messages that carry these rows have room for. */
export function roomFor(bits: readonly number[], { link }: Pick<Binding, 'link'>): number {
  if (systems[link.system].addressing === 'dupline') return DUPLINE_CHANNELS;
  const { packing } = addressingOf(link);
  return packing.wordsFor(bits).flatMap((word) => packing.bitsIn(word)).length;
}

function checkSpares(binding: Binding, problems: Problems): void {
  for (const rows of groupBy(binding.list.rows, ({ station, direction }) => `${station} ${direction}`).values()) {
    const used = rows.filter(({ name }) => name).length;
    const spare =
      roomFor(
        rows.map(({ bit }) => bit),
        binding,
      ) - used;
    const last = rows.at(-1);
    if (!last || spare >= used * SPARE_SHARE) continue;
    problems.warning(
      { ...last.where, object: binding.link.id },
      `station ${last.station} has ${used} ${last.direction}s and ${spare} spare, which is under 15%; list more SPARE rows`,
    );
  }
}

function checkControls({ link, list }: Binding, problems: Problems): void {
  const system = systems[link.system];
  const controls = list.rows.filter(({ direction, name }) => direction === 'control' && name);
  for (const { where } of system.controls === 'none' ? controls : [])
    problems.error(where, `${system.name} takes no controls`);
  const wordOf = ({ station, bit }: BitRow): string => `${station} ${bit >> 4}`;
  const read = new Map(
    list.rows.filter(({ direction, name }) => direction === 'indication' && name).map((row) => [wordOf(row), row]),
  );
  for (const row of link.modbus ? controls : []) {
    const other = read.get(wordOf(row));
    if (other && isRegister(cellOf(row.bit >> 4).table))
      problems.error(row.where, `a register is written whole, so it cannot also hold the indication ${other.name}`);
  }
}

function checkHeartbeats(binding: Binding, problems: Problems): void {
  const { link, bound, where } = binding;
  const beats = [...bound].flatMap(([row, { uses, copyOf }]) =>
    uses.some((use) => use.function === 'beat') && !copyOf ? row : [],
  );
  for (const { address } of link.stations) {
    const own = beats.filter(({ station }) => station === address);
    if (link.heartbeats && own.length < 2) {
      problems.lacking(
        where,
        `station ${address} needs two pieces of equipment of type heartbeat, to show a freeze; without a private line modem, set "heartbeats: false"`,
      );
    } else if (link.heartbeats && unique(own.map(({ module }) => module)).length < 2) {
      problems.error(
        own[1]?.where ?? where,
        'the two heartbeats must be on different modules, so that one failed module is not taken for a freeze',
      );
    }
  }
}

/** It is the same for each of a site's links, and slow to work out. */
const coveredIn = new WeakMap<Binding['all'], Set<string>>();

function checkHealth({ link, objects, all, where }: Binding, problems: Problems): void {
  const system = systems[link.system];
  const guards = (def: ObjectDef): boolean =>
    def.kind === 'health' ||
    Object.entries(functionsOf(def, 'indication')).some(
      ([name, spec]) => spec.covering !== undefined && def.indications.includes(name),
    );
  // An interlocking that says that it is well says nothing of its locations.
  const ofLocation = (def: ObjectDef): boolean =>
    guards(def) && !(def.kind === 'equipment' && equipmentTypes[def.type].coversAll);
  const covered =
    coveredIn.get(all) ??
    new Set([...all.values()].flatMap((def) => ('covers' in def && ofLocation(def) ? def.covers : [])));
  coveredIn.set(all, covered);
  const exposed = objects
    .filter((def) => def.indications.length > 0 && !guards(def) && !covered.has(def.id))
    .map(({ id }) => id);
  const lackingType = (type: EquipmentDef['type']): string[] =>
    unique(link.stations.map(({ interlocking }) => interlocking)).filter(
      (id) => !objects.some((def) => def.kind === 'equipment' && def.type === type && def.interlocking === id),
    );
  if (system.health === 'locations' && exposed.length > 0) {
    problems.lacking(
      where,
      `a ${system.name} shows its integrity by location-OK bits, and no entry under health covers ${some(exposed)}`,
    );
  }
  if (system.health === 'cardfiles' && link.standby && !objects.some(guards)) {
    problems.warning(
      where,
      'it has no slave-OK or cardfile bit, so only a failed link can change mastership; add them under health',
    );
  }
  for (const id of system.health === 'status' ? lackingType('ssiStatus') : []) {
    problems.error(
      where,
      `${system.name} interlocking ${id} needs equipment of type ssiStatus, for its critical, non-critical and disabled status`,
    );
  }
  if (system.health === 'processors' && !objects.some((def) => def.kind === 'equipment' && def.type === 'wsp2g')) {
    problems.error(where, 'a WSP2G needs equipment of type wsp2g, for the health of its processors');
  }
}

export function checkSystemRules(binding: Binding, problems: Problems): void {
  const { link, list, where } = binding;
  checkControls(binding, problems);
  if (list.refused.size > 0 || !binding.layoutWhole) return;
  checkSpares(binding, problems);
  checkHeartbeats(binding, problems);
  checkHealth(binding, problems);
  for (const { address } of link.protocol === 'genisys' ? [] : link.stations) {
    if (list.rows.some(({ station, direction }) => station === address && direction === 'indication')) continue;
    problems.lacking(where, `station ${address} has no indication, so it cannot be polled`);
  }
}
