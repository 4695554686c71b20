/** Writes docs/engineer/objects.md from the declarations of kinds, equipment, commands and naming schemes. */
import { schemeNames } from '../model/links';
import { directions } from '../model/objects';
import type { Direction, EquipmentTypeName, ObjectDef } from '../model/objects';
import { functionsOf, kindNames, kindOf } from '../railway/catalogue';
import { commandsFor } from '../railway/commands';
import { equipmentGroups, equipmentTypes } from '../railway/kinds/equipment/types';
import type { FunctionSpec } from '../railway/kinds/kind';
import { sentence } from '../railway/picture';
import { wordsOf } from '../site/bits/headings';
import { patternsFor } from '../site/naming';
import { isAssumed } from '../site/naming/senses';

const INTRODUCTION = `# Objects and their bits

\`npm run docs\` writes this page from the declarations. Do not edit it.

\`<id>\` is the object's name, or its \`stem\`; an axle counter's is that of its track. \`<entrance>\` and \`<exit>\` are a
route's signals. An empty cell means that the scheme has no name for the function, which can still be
[bound by hand](bit-lists.md#binding-by-hand) as \`KIND.function\`. [Bit lists](bit-lists.md) gives the other forms that
a name may take, and says which names are our own.

| Mark | Means |
|---|---|
| required | \`check\` fails without it |
| minimum | One of the minimum indications of TS 05260: where the object has that function, \`check\` warns without it, and it shows as [unknown](bit-lists.md#missing-indications) |
| assumed | Our sources do not give its sense, in any scheme or in those named. Confirm it with the designer, and use \`invert\` if it is the other way |
| pulse, low pulse, steady, master | A control: pulsed high, pulsed low, held, or high on the master side of a link |
| with | \`signaldesk bits\` adds it only to an object whose entry has that under \`with\` |
`;

const driveWords = { 'pulsed-on': 'pulse', 'pulsed-off': 'low pulse', steady: 'steady', master: 'master' };

const row = (...cells: string[]): string => `| ${cells.join(' | ')} |`;
const table = (head: string[], rows: string[]): string[] =>
  rows.length > 0 ? [row(...head), `|${'---|'.repeat(head.length)}`, ...rows, ''] : [];
const code = (text: string): string => `\`${text}\``;

/** An object of one sort that has every function. Only what the declarations look at is filled in. */
function specimen(fields: Partial<ObjectDef>): ObjectDef {
  const def = { id: '', label: '', interlocking: '', indications: [], controls: [], ...fields } as ObjectDef;
  return { ...def, controls: Object.keys(functionsOf(def, 'control')) };
}

function functionRow(def: ObjectDef, direction: Direction, name: string, spec: FunctionSpec): string {
  const named = schemeNames.filter((scheme) => patternsFor(scheme, def, direction, name).length > 0);
  const assumed = named.filter((scheme) => isAssumed(scheme, def, direction, name));
  const marks = [
    spec.drive && driveWords[spec.drive],
    spec.required && 'required',
    spec.minimum && 'minimum',
    assumed.length > 0 && (assumed.length === named.length ? 'assumed' : `assumed in ${assumed.join('/')}`),
    spec.extra && `with ${code(spec.extra)}`,
  ];
  const names = schemeNames.map((scheme) =>
    patternsFor(scheme, def, direction, name)
      .map(({ text }) => code(text))
      .join(', '),
  );
  return row(code(name), spec.meaning, marks.filter(Boolean).join(', '), ...names);
}

function section(title: string, def: ObjectDef, lead: string[] = []): string[] {
  const functions = directions.flatMap((direction) =>
    table(
      [sentence(direction), 'High means', 'Marks', ...schemeNames],
      Object.entries(functionsOf(def, direction)).map(([name, spec]) => functionRow(def, direction, name, spec)),
    ),
  );
  const alarms = kindOf(def)
    .alarms(def)
    .map(({ message, priority }) => `${message.replace(/^: /, '')} (${priority})`);
  const commands = commandsFor(def).map(({ name, label, word, ...command }) =>
    row(label, code(word), code(name), 'consequence' in command && command.consequence ? 'yes' : ''),
  );
  return [
    `### ${title}`,
    '',
    ...lead,
    ...functions,
    ...(alarms.length > 0 ? [`Alarms: ${alarms.join('; ')}.`, ''] : []),
    ...table(['Command', 'Typed as', 'API name', 'Asks first'], commands),
  ];
}

function equipmentSection(type: EquipmentTypeName): string[] {
  const { noun, symbol, indications, coversAll } = equipmentTypes[type];
  const shown = !symbol
    ? 'On the status page'
    : typeof symbol === 'string'
      ? 'Has a symbol'
      : `A plate marked ${symbol.plate}`;
  const marked = (mark: 'covering' | 'unfit'): string =>
    Object.entries(indications)
      .flatMap(([name, spec]) => (spec[mark] ? code(name) : []))
      .join(', ');
  const notes = [
    `${code(`type: ${type}`)}. ${shown}.`,
    marked('covering') &&
      `Its ${code('covers')}${coversAll ? ', by default its whole interlocking,' : ''} lose integrity by ${marked('covering')}.`,
    marked('unfit') && `A side of the link is taken out of use by ${marked('unfit')}.`,
  ];
  return section(sentence(noun), specimen({ kind: 'equipment', type }), [notes.filter(Boolean).join(' '), '']);
}

export function referencePage(): string {
  return [
    INTRODUCTION,
    '## The track',
    '',
    ...section('Controlled signal', specimen({ kind: 'signal', type: 'main' })),
    ...section('Automatic signal', specimen({ kind: 'signal', type: 'automatic' })),
    ...section('Route', specimen({ kind: 'route' })),
    ...section('Points', specimen({ kind: 'points' })),
    ...section('Track', specimen({ kind: 'track' })),
    ...section('Axle counter', specimen({ kind: 'axleCounter' })),
    ...kindNames().flatMap((kind) => {
      const name = kindOf({ kind }).section?.name;
      return name
        ? section(sentence(wordsOf(name)), specimen({ kind }), [`Listed under ${code(name)} in a layout file.`, ''])
        : [];
    }),
    '## Integrity',
    '',
    ...section('Health', specimen({ kind: 'health' }), ['A location, a cardfile, a slave or a module.', '']),
    ...section('Mastership of a link', specimen({ kind: 'mastership' }), [
      '`LINK-MASTER`, for each link with a standby. It has no bits.',
      '',
    ]),
    ...Object.entries(equipmentGroups).flatMap(([title, types]) => [
      `## ${title}`,
      '',
      ...(Object.keys(types) as EquipmentTypeName[]).flatMap(equipmentSection),
    ]),
  ]
    .join('\n')
    .trimEnd();
}

export const printReference = (): void => console.log(referencePage());
