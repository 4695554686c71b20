import type { ModbusSettings } from '../../../model/link-settings';
import { must, range } from '../../../util/collections';
import type { Block } from './address';
import { byteCount, readRequest } from './pdu';
import type { Request } from './pdu';

const shapeOf = ({ table, count }: Block): string => `${table} ${byteCount(table, count)}`;

/**
 * An RTU answer does not say which request it is for, and no wait is long enough to rule out a late one. But a unit
 * answers in order. So after anything goes wrong it is first sent a read whose answer has a length that none of its
 * real requests has: once that comes back, nothing older is left. Two such reads take turns, so that a late answer to
 * the last fence cannot pass for this one's.
 */
export class Fence {
  /** Whether an answer to an earlier request may still be on its way. It may be at the start, too. */
  needed = true;
  /** Where the registers may not exist, the two reads differ in function, and so even their exceptions differ. */
  readonly orException: boolean;
  private readonly requests: Request[];
  private readonly shapes: string[];

  constructor(blocks: readonly Block[], { knownRegisters }: ModbusSettings) {
    const unused = (table: Block['table']): number[] =>
      range(1, 125).filter((count) => !blocks.some((block) => block.table === table && block.count === count));
    const probes = knownRegisters
      ? unused(knownRegisters.table).map((count) => ({ ...knownRegisters, count }))
      : (['holding', 'input'] as const).map((table) => ({
          table,
          address: blocks.find((block) => block.table === table)?.address ?? 0,
          count: must(unused(table)[0], 'unused length'),
        }));
    this.requests = probes.slice(0, 2).map(readRequest);
    this.orException = !knownRegisters;
    this.shapes = blocks.map(shapeOf);
  }

  /** Whether another of the unit's reads has an answer of the same shape, which a repeat of that answer would pass for. */
  hasTwin(block: Block): boolean {
    return this.shapes.filter((shape) => shape === shapeOf(block)).length > 1;
  }

  get request(): Request {
    return must(this.requests[0], 'fence');
  }

  passed(): void {
    this.needed = false;
    this.requests.reverse();
  }
}
