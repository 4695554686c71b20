/** An object as clients are given it. */
import { z } from 'zod';
import type { KindName } from '../model/objects';
import { must } from '../util/collections';
import { features, fromCatalogue } from './catalogue';
import type { Memory } from './journal/memory';
import type { States } from './kinds/kind';

export const block = z.object({
  reason: z.string(),
  /** Null for a block that the interlocking indicates but that was not applied from here. */
  by: z.string().nullable(),
  at: z.number().nullable(),
  /** Whether the interlocking indicates it. Otherwise only Signaldesk enforces it. */
  vital: z.boolean(),
  /** The cluster's other servers have yet to be told, so a takeover would lose it. */
  unconfirmed: z.literal(true).optional(),
  /** For whom it is held, if not for `by`. */
  holder: z.string().optional(),
  /** The worksite with which it came, and with which it will go. */
  worksite: z.string().optional(),
});

export type Block = z.infer<typeof block>;

export type ViewOf<K extends KindName> = K extends unknown
  ? {
      id: string;
      kind: K;
      sourceId?: string;
      blocks: Block[];
      /** The commands in flight for it. */
      pending: string[];
    } & (
      | { integrity: 'ok'; state: States[K] }
      | { integrity: 'lost'; state: null; lostBecause: string; lastKnown: { state: States[K]; at: number } | null }
    )
  : never;
export type ObjectView = ViewOf<KindName>;

function viewSchema(kind: string, state: z.ZodType) {
  const common = {
    id: z.string(),
    kind: z.literal(kind),
    sourceId: z.string().optional(),
    blocks: z.array(block),
    pending: z.array(z.string()),
  };
  return z.discriminatedUnion('integrity', [
    z.object({ ...common, integrity: z.literal('ok'), state }),
    z.object({
      ...common,
      integrity: z.literal('lost'),
      state: z.null(),
      lostBecause: z.string(),
      lastKnown: z.object({ state, at: z.number() }).nullable(),
    }),
  ]);
}

export const objectView: () => z.ZodType<ObjectView> = fromCatalogue(({ kinds }) => {
  const [first, ...rest] = Object.entries(kinds).map(([name, { schema }]) => viewSchema(name, schema));
  return z.discriminatedUnion('kind', [must(first, 'kind'), ...rest]) as unknown as z.ZodType<ObjectView>;
});

/** What a lost object remembers: the state that it had until `at`, or else what it remembered already. */
export const lastKnownOf = (
  before: ObjectView | undefined,
  at: number,
): { state: States[KindName]; at: number } | null =>
  before?.integrity === 'ok' ? { state: before.state, at } : (before?.lastKnown ?? null);

/** Why a track, say, has no state although its area is being heard. */
export const UNREPORTED = 'the feed does not report it';

export const isUnreported = (view: ObjectView | undefined): boolean =>
  view?.integrity === 'lost' && view.lostBecause === UNREPORTED;

export const holderOf = ({ holder, by }: Pick<Block, 'holder' | 'by'>): string => holder ?? by ?? 'the interlocking';

/** A block of Signaldesk's own record, which somebody may be relying on. */
export interface RecordedBlock {
  object: string;
  holder: string;
  reason: string;
}

export const recordedBlocks = (memory: Memory): RecordedBlock[] =>
  features().flatMap((feature) => feature.recordedBlocks?.(memory) ?? []);
