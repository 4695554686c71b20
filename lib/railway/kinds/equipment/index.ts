/** Makes a kind out of the declarations of the many simple sorts of equipment. */
import { isHeldShunt } from '../../../model/objects';
import { only, unknownWords } from '../kind';
import type { AlarmSpec, Bits, Functions, Kind, States } from '../kind';
import { equipmentCommands } from './commands';
import { equipmentState } from './state';
import { isReleased, overrideSwitch, release } from './steady-controls';
import { equipmentTypeNames, equipmentTypes } from './types';
import type { EquipmentType, Levels } from './types/type';

const ADVICE = 'Call the maintainer.';
const LOST_ADVICE = 'Nothing that it covers can be seen or controlled. Call the maintainer.';

/** Lower case, unless it starts with an abbreviation. */
const inSentence = (words: string): string => words.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase());

const mapped = <V, W>(record: Record<string, V>, change: (value: V, key: string) => W): Record<string, W> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));

const levelsOf = ({ indications }: EquipmentType, bit: Bits): Record<string, boolean> =>
  Object.fromEntries(
    Object.keys(indications).flatMap((name) => (bit(name) === undefined ? [] : [[name, bit(name) === true]])),
  );

const contradicts = ({ exclusive = [] }: EquipmentType, levels: Levels): boolean =>
  exclusive.some(([a, b]) => levels[a] && levels[b]);

/** The indications that are away from rest. "Not raised" adds nothing to "Lowered", so it is left out. */
function unusual(type: EquipmentType, levels: Levels): string[] {
  const implied = (name: string): boolean =>
    !levels[name] && (type.exclusive ?? []).some((pair) => pair.includes(name) && pair.some((other) => levels[other]));
  return Object.entries(type.indications).flatMap(([name, { rests }]) =>
    levels[name] === !rests && !implied(name) ? name : [],
  );
}

function alarmsOf(type: EquipmentType): AlarmSpec[] {
  const advice = type.advice ?? ADVICE;
  const own = Object.entries(type.indications).flatMap(([name, { alarm, rests, says, covering }]): AlarmSpec[] => {
    if (!alarm) return [];
    const message = `: ${inSentence(says[rests ? 1 : 0])}`;
    const after = alarm === 'high' ? undefined : 'transitionMs';
    return [
      {
        code: name,
        priority: alarm,
        after,
        when: (bit) => bit(name) === !rests,
        message,
        advice: covering && alarm === 'high' ? LOST_ADVICE : advice,
      },
    ];
  });
  const faults = Object.entries(type.faults ?? {}).map(([code, { when, says, slow }]): AlarmSpec => ({
    code,
    priority: 'high',
    after: slow ? 'pointsMs' : 'transitionMs',
    when: (bit) => when(levelsOf(type, bit)),
    message: `: ${inSentence(says)}`,
    advice,
  }));
  const invalid: AlarmSpec = {
    code: 'invalid',
    priority: 'high',
    after: 'transitionMs',
    when: (bit) => contradicts(type, levelsOf(type, bit)),
    message: 'has indications that contradict each other',
    advice,
  };
  return [...own, ...faults, ...(type.exclusive ? [invalid] : [])];
}

function declare(type: EquipmentType): {
  indications: Functions;
  steady: Functions;
  pulsed: Functions;
  alarms: AlarmSpec[];
} {
  const controls = (pulsesOnly: boolean): Functions =>
    mapped(type.controls ?? {}, ({ meaning, drive, shared, confirmedBy }) => ({
      meaning,
      shared,
      confirmedBy,
      group: drive === 'master' ? undefined : 'own',
      drive: pulsesOnly && drive === 'steady' ? 'pulsed-on' : drive,
    }));
  return {
    indications: mapped(type.indications, ({ says, rests, minimum, covering, unfit }) => ({
      meaning: says[0],
      about: `"${says[rests ? 1 : 0]}"`,
      says,
      minimum,
      // Without it, all that it covers would be believed through a failure.
      required: minimum && covering,
      covering: covering && !rests,
      unfit: unfit && { side: unfit === 'own' ? undefined : unfit, level: !rests },
    })),
    steady: controls(false),
    pulsed: controls(true),
    alarms: alarmsOf(type),
  };
}

const declared = Object.fromEntries(equipmentTypeNames.map((name) => [name, declare(equipmentTypes[name])])) as Record<
  keyof typeof equipmentTypes,
  ReturnType<typeof declare>
>;

function conditionOf(
  type: EquipmentType,
  levels: Levels,
  alarmed: (code: string) => boolean,
): States['equipment']['condition'] {
  if (contradicts(type, levels)) return alarmed('invalid') ? 'invalid' : 'changing';
  const names = Object.entries(type.indications).filter(
    ([name, { rests, quiet }]) => !quiet && levels[name] === !rests,
  );
  if (names.some(([, { alarm }]) => alarm) || Object.keys(type.faults ?? {}).some(alarmed)) return 'alarm';
  return names.length > 0 ? 'active' : 'normal';
}

export const equipment: Kind<'equipment'> = {
  nameOf: ({ type, label }) => `${equipmentTypes[type].noun} ${label}`,
  bitName: ({ type }, { scheme, direction, name }) =>
    equipmentTypes[type][direction === 'indication' ? 'indications' : 'controls']?.[name]?.names[scheme],
  schema: equipmentState,
  commands: equipmentCommands,
  restrictions: ({ levels }) =>
    only(
      isReleased(levels) && 'released',
      levels.enabled && 'enabled',
      levels.signalsOn && 'at SIGNALS ON',
      levels.auto && 'at AUTO',
      levels.selected && 'selected',
    ),
  indications: (def) => (isHeldShunt(def) ? {} : declared[def.type].indications),
  controls: (def) => (isHeldShunt(def) ? {} : declared[def.type][def.pulsesOnly ? 'pulsed' : 'steady']),
  state({ def, bit, alarmed, positionOf, automated, stopped }) {
    const { type } = def;
    // A heartbeat's level is no news to anyone. What matters is whether it still changes.
    if (type === 'heartbeat') return { type, condition: stopped ? 'alarm' : 'normal', levels: {} };
    const levels = isHeldShunt(def) ? { enabled: automated !== undefined } : levelsOf(equipmentTypes[type], bit);
    return {
      type,
      condition: conditionOf(equipmentTypes[type], levels, alarmed),
      levels,
      unknown: def.unindicated,
      position: positionOf('switch'),
    };
  },
  alarms: ({ type }) => declared[type].alarms,
  steadyControls: { release, switch: overrideSwitch },
  describe({ type: name, condition, levels, unknown }) {
    const type = equipmentTypes[name];
    if (name === 'heartbeat' && condition === 'alarm') return ['Stopped'];
    if (condition === 'changing') return ['Changing'];
    if (condition === 'invalid') return ['Invalid indication'];
    const say = (each: string): string => type.indications[each]?.says[levels[each] ? 0 : 1] ?? each;
    const words = unusual(type, levels).map(say);
    if (!unknown) return words.length > 0 ? words : [type.atRest];
    // The words for being at rest would speak for the missing indications too.
    const known = words.length > 0 ? words : Object.keys(levels).map(say);
    return only(...known, unknownWords(declared[name].indications, unknown));
  },
};
