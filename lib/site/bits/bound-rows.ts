/** The checks of a list's rows that depend on what each bit is for. */
import { groupBy } from '../../collections';
import { equipmentTypes } from '../equipment';
import { isAssumed } from '../naming/senses';
import { some } from '../problems';
import type { Problems } from '../problems';
import type { Binding } from './binding';
import { asNote } from './headings';
import type { BitRow } from './list';
import { rowsOf } from './matching';
import type { Match } from './matching';
import { andMore } from './table';

/** Names of bits that are called after the trouble that they report. */
const TROUBLE = /ALM|ALARM|FAIL|FAULT|WARN|FIRE|LOW_|NO_CHARGE|_ELD|WCBP|CHARGERK/;

/**
 * The level at which the reference has a bit active. Undefined where "active" could mean either level: a lamp's bit
 * may be active for a failure, or for being lit.
 */
function usualLevel(row: BitRow, match: Match, { link }: Binding): 'high' | 'low' | undefined {
  const { def, direction, name, spec, logic } = match;
  const turned = logic.flat().some((literal) => literal.row === row && !literal.high);
  if (direction === 'control') return turned || spec.drive === 'pulsed-off' ? undefined : 'high';
  const own = def.kind === 'equipment' ? equipmentTypes[def.type].indications[name] : undefined;
  const health = def.kind === 'health' || name === 'commsOk' || name === 'lampOk' || (own?.rests && own.alarm);
  if ((health && TROUBLE.test(row.name)) || name === 'notBolted') return turned ? undefined : 'low';
  return health || turned || isAssumed(link.naming, def, direction, name) ? undefined : 'high';
}

/** Turns over each bit that its list has active low and the reference has active high. */
export function settleLevels(binding: Binding, matches: readonly Match[], problems: Problems): void {
  const uses = groupBy(
    matches.flatMap((match) => rowsOf(match).flatMap((row) => (row.active ? { row, match } : []))),
    ({ row }) => row,
  );
  const usual = new Map(
    [...uses].map(([row, all]) => {
      // A bit goes by its own object, and not by a route whose state is worked out from it.
      const { match } = all.find((each) => rowsOf(each.match).length === 1) ?? all[0] ?? {};
      return [row.name, match && usualLevel(row, match, binding)];
    }),
  );
  const [turned, kept, unclear, contrary]: [BitRow[], BitRow[], BitRow[], BitRow[]] = [[], [], [], []];
  for (const row of binding.list.rows) {
    if (!row.active) continue;
    const original = [row.name, row.name.replace(/-\d+$/, ''), row.name.replace(/-\d+$/, '-1')].find((name) =>
      usual.has(name),
    );
    const level = original === undefined ? 'high' : usual.get(original);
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
