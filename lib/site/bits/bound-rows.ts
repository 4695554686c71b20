/** The checks of a list's rows that depend on what each bit is for. */
import { groupBy } from '../../util/collections';
import { equipmentTypes } from '../../railway/kinds/equipment/types';
import { isAssumed } from '../naming/senses';
import { some } from '../format/problems';
import type { Problems } from '../format/problems';
import type { Binding } from './binding';
import { asNote } from './headings';
import type { BitRow } from './list';
import { rowsOf } from './matching';
import type { Match, RowIndex } from './matching';
import { andMore } from './table';

interface Use {
  row: BitRow;
  match: Match;
}

/** Whether its pattern has a `not` before it. */
const isTurned = ({ row, match }: Use): boolean =>
  match.logic.flat().some((literal) => literal.row === row && !literal.high);

/** Names of bits that are called after the trouble that they report. */
const TROUBLE = /ALM|ALARM|FAIL|FAULT|WARN|FIRE|LOW_|NO_CHARGE|_ELD|WCBP|CHARGERK/;

/**
 * The level at which the reference has a bit active. Undefined where "active" could mean either level: a lamp's bit
 * may be active for a failure, or for being lit.
 */
function usualLevel(use: Use, { link }: Binding): 'high' | 'low' | undefined {
  const { def, direction, name, spec } = use.match;
  const turned = isTurned(use);
  if (direction === 'control') return turned || spec.drive === 'pulsed-off' ? undefined : 'high';
  const own = def.kind === 'equipment' ? equipmentTypes[def.type].indications[name] : undefined;
  const health = def.kind === 'health' || name === 'commsOk' || name === 'lampOk' || (own?.rests && own.alarm);
  if ((health && TROUBLE.test(use.row.name)) || name === 'notBolted') return turned ? undefined : 'low';
  return health || turned || isAssumed(link.naming, def, direction, name) ? undefined : 'high';
}

/** The function that each row gives, as the first of its copies does. */
function functionsOfRows(index: RowIndex, matches: readonly Match[]): (row: BitRow) => Use | undefined {
  const keyOf = (row: BitRow): string => `${index.ownerOf(row)} ${row.direction} ${index.original(row)}`;
  const uses = groupBy(
    matches.flatMap((match) => rowsOf(match).map((row) => ({ row, match }))),
    ({ row }) => keyOf(row),
  );
  return (row) => {
    const all = uses.get(keyOf(row)) ?? [];
    return all.find((each) => each.row === row) ?? all[0];
  };
}

/**
 * A designer's "Inverted" may only describe a bit that is the other way up in the reference too, as Appendix B's
 * "Inverted EM(T)REP" does. Inverting that again would turn a control on.
 */
function checkInversions(binding: Binding, useOf: (row: BitRow) => Use | undefined, problems: Problems): void {
  for (const row of binding.list.rows) {
    const use = row.invertedBy && useOf(row);
    if (!use || !row.invertedBy) continue;
    const twice = isTurned(use) || use.match.spec.drive === 'pulsed-off';
    if (!twice && usualLevel(use, binding) !== 'low') continue;
    const { heading, place } = row.invertedBy;
    problems[twice ? 'doubt' : 'warning'](
      row.where,
      `"${heading}" inverts it (${place}), but it is active low already. If it is to be active high, put yes in a column headed "invert"; if not, empty that cell. ${asNote(heading)}`,
    );
  }
}

/** Turns over each bit that its list has active low and the reference has active high. */
export function settleSenses(binding: Binding, index: RowIndex, matches: readonly Match[], problems: Problems): void {
  if (!binding.list.rows.some((row) => row.active ?? row.invertedBy)) return;
  const useOf = functionsOfRows(index, matches);
  checkInversions(binding, useOf, problems);
  const [turned, kept, unclear, contrary]: [BitRow[], BitRow[], BitRow[], BitRow[]] = [[], [], [], []];
  for (const row of binding.list.rows) {
    if (!row.active) continue;
    const use = useOf(row);
    const level = use ? usualLevel(use, binding) : 'high';
    const { low } = row.active;
    if (level === 'high') {
      if (row.invert !== low && (row.invertColumn || row.stated !== undefined)) contrary.push(row);
      else if (low && !row.invert) turned.push(Object.assign(row, { invert: true }));
    } else if (row.stated === undefined) {
      if (low !== (level === 'low')) unclear.push(row);
      else if (low) kept.push(row);
    }
  }
  const report = (rows: BitRow[], severity: 'doubt' | 'warning', words: string): void => {
    const [{ where, active } = {}] = rows;
    if (!where || !active) return;
    const said = `"${active.heading}" has it active ${active.low ? 'low' : 'high'} (${active.place})${andMore(rows.length)}`;
    problems[severity](where, `${said}, ${words}. ${asNote(active.heading)}`);
  };
  const names = (rows: BitRow[]): string => some(rows.map(({ name }) => name));
  report(contrary, 'doubt', 'but its invert cell says otherwise. Make them agree');
  report(unclear, 'doubt', `which could mean either sense of ${names(unclear)}. Put yes or no in an invert column`);
  report(turned, 'warning', `so these are read as inverted: ${names(turned)}. See that "check --bits" has them right`);
  report(kept, 'warning', `as the reference has, so these are not inverted: ${names(kept)}`);
}

/** A struck-through row was probably withdrawn. That matters only if an object would be read or worked by it. */
export function reportStruck({ bound }: Binding, problems: Problems): void {
  for (const [{ struck, where }, { uses }] of bound) {
    if (struck === undefined) continue;
    if (uses.length === 0) problems.warning(where, `${struck} is struck through, but its row is still read`);
    else
      problems.doubt(
        where,
        `${struck} is struck through. Start the row with # if it is withdrawn, or else clear that format`,
      );
  }
}
