import { unique } from '../../util/collections';
import { equipmentTypes } from '../../railway/kinds/equipment/types';
import type { SchemeName } from '../../railway/kinds/equipment/types/type';
import type { Direction, ObjectDef } from '../../model/site';
import { microlok } from './microlok';
import { patternsIn } from '../../model/pattern';
import type { Pattern } from '../../model/pattern';
import { principles } from './principles';
import type { NamingScheme } from './scheme';
import { ssi } from './ssi';
import { westrace } from './westrace';

export const schemes: Record<SchemeName, NamingScheme> = { microlok, ssi, westrace, principles };

function declared(scheme: SchemeName, def: ObjectDef, direction: Direction, name: string): string | undefined {
  if (def.kind === 'equipment') {
    const type = equipmentTypes[def.type];
    return (direction === 'indication' ? type.indications : type.controls)?.[name]?.names[scheme];
  }
  const { names, shuntSignal, shuntRoute } = schemes[scheme];
  const special =
    def.kind === 'signal' && def.type === 'shunt'
      ? shuntSignal
      : def.kind === 'route' && def.class === 'shunt'
        ? shuntRoute
        : undefined;
  return special?.[direction]?.[name] ?? names[def.kind]?.[direction]?.[name];
}

/** The patterns that one function of an object may have in a bit list, the usual one first. */
export function patternsFor(scheme: SchemeName, def: ObjectDef, direction: Direction, name: string): Pattern[] {
  const borrowed = direction === 'control' ? schemes[scheme].controlsFrom : undefined;
  return patternsIn(declared(scheme, def, direction, name) ?? (borrowed && declared(borrowed, def, direction, name)));
}

/** What stands for each placeholder in an object's bit names. */
export interface Stems {
  id: string;
  entrance?: string;
  exit?: string;
}

export const fill = (name: string, stems: Stems): string =>
  name.lastIndexOf('<') === 0 && name.startsWith('<id>')
    ? stems.id + name.slice('<id>'.length)
    : name.replace(/<(id|entrance|exit)>/g, (whole, part: keyof Stems) => stems[part] ?? whole);

/**
 * The other ways in which a list may write a name: with or without the interlocking's prefix and, for a relay's name,
 * its last R and the underscore after the object's name.
 */
export function looseForms(name: string, stems: Stems, prefix: string, scheme: SchemeName): string[] {
  const changed = (change: (stem: string) => string): Stems => ({
    id: change(stems.id),
    entrance: stems.entrance && change(stems.entrance),
    exit: stems.exit && change(stems.exit),
  });
  const bare = changed((stem) => (stem.startsWith(prefix) && stem.slice(prefix.length).replace(/^[_-]/, '')) || stem);
  const { relayNames } = schemes[scheme];
  const joins = relayNames ? [name, name.replace('>_', '>'), name.replace(/>(?=[^_])/, '>_')] : [name];
  const written = joins.flatMap((each) => [
    fill(each, stems),
    fill(each, bare),
    fill(
      each,
      changed((stem) => prefix + stem),
    ),
    ...[stems, bare].flatMap((own) => [prefix + fill(each, own), `${prefix}_${fill(each, own)}`]),
  ]);
  // The R that ends an object's own name is no relay's.
  const droppable = /[^>]R$/.test(name);
  return unique(
    relayNames ? written.flatMap((each) => [each, droppable ? each.replace(/_?R$/, '') : `${each}R`]) : written,
  );
}
