/** SOP tables, which say what each signalling bit of a feed's area means. */
import { isMap, isScalar, LineCounter, parseDocument } from 'yaml';
import { z } from 'zod';
import type { SopBit } from '../../../model/describer';
import { messageOf } from '../../../util/errors';
import { MAY_CHANGE_MEANING, readEntry, sopEntry } from './sop-entry';

const word = z.string().max(100).optional();
const table = z.looseObject({ id: word, name: word, mappings: z.record(z.string(), z.record(z.string(), sopEntry)) });
const TABLE_KEYS = ['$schema', 'id', 'name', 'topic', 'indications', 'mappings'];

export interface SopTable {
  id?: string;
  name?: string;
  bits: SopBit[];
  /** All that was assumed or passed over. */
  warnings: { line: number; message: string }[];
}

/** The lines on which each key of the table is given. `JSON.parse` keeps only the last of two, without a word. */
function linesOfKeys(text: string): Map<string, number[]> {
  const [lineCounter, lines] = [new LineCounter(), new Map<string, number[]>()];
  const walk = (node: unknown, path: string): void => {
    for (const { key, value } of isMap(node) ? node.items : []) {
      if (!isScalar(key)) continue;
      const own = `${path}${String(key.value)}`;
      const twice = lines.has(own);
      lines.set(own, [...(lines.get(own) ?? []), lineCounter.linePos(key.range?.[0] ?? 0).line]);
      if (!twice) walk(value, `${own}.`);
    }
  };
  walk(parseDocument(text, { lineCounter, uniqueKeys: false }).contents, '');
  return lines;
}

/** The table, or what is wrong with it. */
export function readSop(text: string): SopTable | string {
  let json: unknown;
  try {
    // A null says as little as a key that is left out.
    json = JSON.parse(text, (_, value: unknown) => value ?? undefined);
  } catch (error) {
    return `not valid JSON: ${messageOf(error)}`;
  }
  const { data, error } = table.safeParse(json);
  if (!data) return `${error.issues[0]?.path.join('.') || 'the table'}: ${error.issues[0]?.message}`;
  const { bits, warnings }: SopTable = { bits: [], warnings: [] };
  const lines = linesOfKeys(text);
  const warn = (path: string, message: string): void =>
    void warnings.push({ line: lines.get(path)?.at(-1) ?? 1, message: `${path}: ${message}` });
  for (const [path, [first, second]] of lines)
    if (second !== undefined) warn(path, `it is also given on line ${first}, and only the last is read`);
  const strange = Object.keys(data).filter((key) => !TABLE_KEYS.includes(key));
  for (const key of strange)
    warn(key, MAY_CHANGE_MEANING.test(key) ? 'it is not understood, so every bit will be unknown' : 'it is not read');
  const unread = strange.some((key) => MAY_CHANGE_MEANING.test(key));

  for (const [address, byte] of Object.entries(data.mappings)) {
    for (const [bit, entry] of Object.entries(byte)) {
      const path = `mappings.${address}.${bit}`;
      if (!/^[\da-f]{1,2}$/i.test(address)) return `${path}: an address is two hexadecimal digits`;
      if (!/^[0-7]$/.test(bit)) return `${path}: a bit is from 0 to 7`;
      const meaning = readEntry(entry, (message) => warn(path, message));
      if (typeof meaning === 'string') return `${path}: ${meaning}`;
      bits.push({ address: parseInt(address, 16), bit: Number(bit), ...meaning, ...(unread && { unread }) });
    }
  }
  bits.sort((a, b) => a.address - b.address || a.bit - b.bit);
  for (const [at, { address, bit, name }] of bits.entries()) {
    const before = bits[at - 1];
    if (before?.address === address && before.bit === bit)
      warn('mappings', `bit ${bit} of address ${address.toString(16)} is both ${before.name} and ${name}`);
  }
  return { id: data.id, name: data.name, bits, warnings };
}
