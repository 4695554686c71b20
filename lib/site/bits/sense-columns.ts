/** Reads the columns that give a bit's sense: whether it is inverted, or at which level it is active. */
import { asNote, isNote, wordsOf } from './headings';
import { andMore, cellName, headingAt } from './table';
import type { Reading, Table } from './table';

type Sense = 'inverted' | 'upright' | 'low' | 'high' | 'unstated';
/** `either` is a column such as Polarity, whose cells name the sense; the others hold yes or no. */
type Sort = 'inverted' | 'low' | 'high' | 'either';

const YES = /^(y|yes|t|true|1|x|[✓✔☑])$/i;
const NO = /^(n|no|f|false|0)$/i;
const NOTHING = /^(|[-–—]|n\/a|none)$/i;
const INVERTED = /^(inv|invert|inverted|inverse|inversion|negate|negated|negation|complement|complemented)$/;
/** Words that a heading may add without changing what it means. */
const FILLER = /\b(y n|yes no|true false|is|bit|input|output|signal|flag|value|logic|sense|polarity)\b/g;

export const isYes = (cell: string): boolean => YES.test(cell);
export const isNo = (cell: string): boolean => NO.test(cell) || NOTHING.test(cell);

function senseIn(cell: string): Sense | undefined {
  const words = wordsOf(cell);
  if (INVERTED.test(words) || /^(reversed|reverse logic)$/.test(words)) return 'inverted';
  if (/^(normal|direct|standard|(not|non) ?inverted)$/.test(words)) return 'upright';
  if (/^((active ?)?(low|lo)|l|neg|negative( logic)?)$/.test(words)) return 'low';
  return /^((active ?)?(high|hi)|h|pos|positive( logic)?)$/.test(words) ? 'high' : undefined;
}

export function sortOfColumn(heading: string): Sort | undefined {
  const words = wordsOf(heading);
  const bare = words.replace(FILLER, '').trim();
  if (INVERTED.test(bare) || /^reversed? (logic|sense|polarity)$/.test(words)) return 'inverted';
  if (/^(act(ive)? ?lo(w)?|low active|low true)$/.test(bare) || words === 'negative logic') return 'low';
  if (/^(act(ive)? ?hi(gh)?|high active|high true)$/.test(bare) || words === 'positive logic') return 'high';
  const either = /^(active (level|state|when|high low|low high)|high low)$/.test(bare);
  return either || (bare === '' && /sense|polarity/.test(words)) ? 'either' : undefined;
}

/** Undefined for a cell that cannot be understood. */
function read(sort: Sort, cell: string): Sense | undefined {
  // Under Polarity, a dash could be a minus.
  if (sort === 'either') return cell === '+' ? 'high' : /^(|n\/a)$/i.test(cell) ? 'unstated' : senseIn(cell);
  if (NOTHING.test(cell)) return 'unstated';
  const [yes, no] = ({ inverted: ['inverted', 'upright'], low: ['low', 'high'], high: ['high', 'low'] } as const)[sort];
  if (YES.test(cell)) return yes;
  if (NO.test(cell)) return no;
  return [yes, no].find((each) => each === senseIn(cell));
}

/** Sets `invert` and `active` on a table's bits. Returns the columns that it read. */
export function readSenses(table: Table, reading: Reading): number[] {
  const found = table.header.cells.flatMap((_, at) => {
    const heading = headingAt(table, at);
    // Our own column is always read.
    const sort = isNote(heading, reading.notes) && table.columns[at] !== 'invert' ? undefined : sortOfColumn(heading);
    return sort ? { at, sort, heading } : [];
  });
  const entries = table.entries.filter(({ bit }) => bit.name);
  for (const { at, sort, heading } of found) {
    const cells = entries.map(({ row }) => row.cells[at] ?? '');
    // Where only the active high bits are ticked, an empty cell could mean low, or that nobody has looked.
    const ticked = sort === 'high' && cells.some(isYes) && !cells.some((cell) => NO.test(cell));
    const own = table.columns[at] === 'invert';
    const paired = found.some((other) => other.sort === 'low');
    const faults = entries.flatMap(({ row, bit }, index) => {
      const cell = cells[index] ?? '';
      const sense = ticked && !paired && cell === '' ? undefined : read(sort, cell);
      const place = cellName(row, at);
      const fault = (text: string) => [{ where: bit.where, text: `${heading} ${text} (${place})` }];
      if (sort === 'inverted') bit.invertColumn = true;
      if (!sense)
        return fault(`must be ${sort === 'either' ? 'normal, inverted, high or low' : 'yes or no'}, not "${cell}"`);
      if (sense === 'unstated') return [];
      const level = sense === 'low' || sense === 'high';
      const [earlier, now] = level ? [bit.active?.low, sense === 'low'] : [bit.stated, sense === 'inverted'];
      if (earlier === !now) return fault('contradicts an earlier column');
      if (level) bit.active = { low: now, heading, place };
      else bit.invert = bit.stated = now;
      if (sense === 'inverted' && !isYes(row.cells[table.columns.indexOf('invert')] ?? '') && !own)
        bit.invertedBy = { heading, place };
      return [];
    });
    const { hiddenColumns = [], struck = [] } = table.header;
    const telling = entries.find(({ row }) => /^(inverted|low)$/.test(read(sort, row.cells[at] ?? '') ?? ''));
    if (telling && !own && (hiddenColumns.includes(at) || struck.includes(at)))
      faults.push({
        where: telling.bit.where,
        text: `${heading} is a hidden or struck-through column, so it may be out of date (${cellName(telling.row, at)}). If it holds, show it plainly`,
      });
    const [first] = faults;
    const wayOut = own ? '' : `. ${asNote(heading)}`;
    if (first) reading.problems.doubt(first.where, `${first.text}${andMore(faults.length)}${wayOut}`);
  }
  return found.map(({ at }) => at);
}
