/** SOP tables, which say what each signalling bit of a feed's area means. */
import { z } from 'zod';
import { messageOf } from '../../errors';
import type { SopBit } from '../model';

const word = z.string().max(100).optional();
const entry = z.object({
  type: z.string().max(20),
  berth: word,
  from_berth: word,
  to_berth: word,
  route_type: word,
  name: word,
  indication: word,
  set_state: word,
});
const table = z.object({ id: word, name: word, mappings: z.record(z.string(), z.record(z.string(), entry)) });

export const routeName = (from: string, to: string, type?: string): string =>
  `${from}-${to}${type && type !== 'M' ? `(${type})` : ''}`;

function nameOf({
  type,
  berth,
  from_berth: from,
  to_berth: to,
  route_type: routeType,
  name,
  indication,
}: z.output<typeof entry>): string | undefined {
  if (type === 'RTE') return from && to && routeName(from, to, routeType);
  return type === 'SIG' ? berth : [berth ?? name, indication?.toLowerCase()].filter(Boolean).join(' ') || type;
}

/** The table, or what is wrong with it. */
export function readSop(text: string): { id?: string; name?: string; bits: SopBit[] } | string {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    return `not valid JSON: ${messageOf(error)}`;
  }
  const { data, error } = table.safeParse(json);
  if (!data) return `${error.issues[0]?.path.join('.') || 'the table'}: ${error.issues[0]?.message}`;
  const bits: SopBit[] = [];
  for (const [address, byte] of Object.entries(data.mappings)) {
    for (const [bit, each] of Object.entries(byte)) {
      const [name, sense] = [nameOf(each), each.set_state?.toUpperCase()];
      const fault =
        (!/^[\da-f]{1,2}$/i.test(address) && 'an address is two hexadecimal digits') ||
        (!/^[0-7]$/.test(bit) && 'a bit is from 0 to 7') ||
        (each.type === 'SIG' && sense !== 'ON' && sense !== 'OFF' && 'set_state must be ON or OFF') ||
        (!name && 'it names no berth');
      if (fault || !name) return `mappings.${address}.${bit}: ${fault}`;
      bits.push({
        address: parseInt(address, 16),
        bit: Number(bit),
        type: each.type,
        name,
        ...(each.type === 'SIG' && sense === 'ON' && { activeLow: true }),
      });
    }
  }
  return { id: data.id, name: data.name, bits: bits.sort((a, b) => a.address - b.address || a.bit - b.bit) };
}
