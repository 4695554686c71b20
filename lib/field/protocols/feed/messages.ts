/** The messages of Network Rail's open TD feed. */
import { z } from 'zod';
import { InputError, messageOf } from '../../../util/errors';
import { COUT, STIN } from '../describer/messages';

const four = z.string().length(4);
const hexadecimal = (digits: number): z.ZodString => z.string().regex(new RegExp(`^[\\da-f]{${digits}}$`, 'i'));
const common = z.object({ area_id: z.string().length(2), time: z.coerce.number().optional().catch(undefined) });
const bytes = (digits: number) => common.extend({ address: hexadecimal(2), data: hexadecimal(digits) });

const schemas = {
  CA: common.extend({ from: four, to: four, descr: four }),
  CB: common.extend({ from: four, descr: four }),
  CC: common.extend({ to: four, descr: four }),
  CT: common,
  SF: bytes(2),
  SG: bytes(8),
  SH: bytes(8),
};

export interface FeedMessage {
  area: string;
  time?: number;
  type: keyof typeof schemas;
  /** A berth that is emptied, and one that is given `description`. */
  out?: string;
  into?: string;
  description?: string;
  /** Signalling bytes, by address. */
  bytes?: Record<number, number>;
}

export interface Batch {
  messages: FeedMessage[];
  /** Of a type that we do not know, or not as its type should be. */
  skipped: number;
}

const holding = (berth: string | undefined): string | undefined =>
  berth === STIN || berth === COUT ? undefined : berth;

function messageOfItem(item: unknown): FeedMessage | undefined {
  const [entry, other] = typeof item === 'object' && item !== null ? Object.entries(item) : [];
  const type = /^(..)_MSG$/.exec(entry?.[0] ?? '')?.[1] ?? '';
  if (other || !Object.hasOwn(schemas, type)) return undefined;
  const body: unknown = entry?.[1];
  const fields:
    | (z.output<typeof common> &
        Partial<z.output<(typeof schemas)['CA' | 'SF']> & Record<'from' | 'to' | 'descr' | 'address' | 'data', string>>)
    | undefined = schemas[type as FeedMessage['type']].safeParse(body).data;
  if (!fields || ((body as { msg_type?: unknown }).msg_type ?? type) !== type) return undefined;
  const first = parseInt(fields.address ?? '', 16);
  const data = fields.data === undefined ? undefined : [...Buffer.from(fields.data, 'hex')];
  return {
    area: fields.area_id,
    time: fields.time,
    type: type as FeedMessage['type'],
    out: holding(fields.from),
    into: holding(fields.to),
    description: fields.descr,
    bytes: data && Object.fromEntries(data.flatMap((value, at) => (first + at < 256 ? [[first + at, value]] : []))),
  };
}

function batchOf(json: unknown): Batch {
  const items: unknown[] = Array.isArray(json) ? json : [undefined];
  const messages = items.flatMap((item) => messageOfItem(item) ?? []);
  return { messages, skipped: items.length - messages.length };
}

function tried(text: string): { json?: unknown; error?: unknown } {
  try {
    return { json: JSON.parse(text) };
  } catch (error) {
    return { error };
  }
}

/** One body from the feed. One that is not an array counts as one skipped message. */
export const readBatch = (body: string): Batch => batchOf(tried(body).json);

/** A recording is one array of messages, or one array a line. */
export function readRecording(text: string): Batch[] {
  const whole = tried(text);
  if (Array.isArray(whole.json)) return [batchOf(whole.json.flat())];
  const lines = text.split('\n').flatMap((line) => (line.trim() ? [tried(line).json] : []));
  if (lines.some((json) => Array.isArray(json))) return lines.map(batchOf);
  throw new InputError(
    `it is neither a JSON array of feed messages nor one such array a line${whole.error && text.trim() ? ` (${messageOf(whole.error)})` : ''}`,
  );
}
