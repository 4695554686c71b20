import type { SchemeName } from '../../model/links';
import type { Direction, ObjectDef } from '../../model/objects';
import { patternsIn } from '../../model/pattern';
import type { Pattern } from '../../model/pattern';
import { kindOf } from '../../railway/catalogue';
import { unique } from '../../util/collections';
import { schemes } from './scheme';

const declared = (scheme: SchemeName, def: ObjectDef, direction: Direction, name: string): string | undefined =>
  kindOf(def).bitName(def, { scheme, direction, name });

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
