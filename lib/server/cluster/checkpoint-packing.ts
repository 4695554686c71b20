/** The slow part of making a checkpoint, which a large site does on a thread of its own. */
import { gzipSync } from 'node:zlib';
import { savedFrom } from '../../journal/memory-copy';
import type { MemoryCopy } from '../../journal/memory-copy';
import type { Bundle } from './journal-stream';

export type Unpacked = Omit<Bundle, 'checkpoint' | 'sites'> & {
  checkpoint: Omit<NonNullable<Bundle['checkpoint']>, 'memory'> & { memory: MemoryCopy };
};

/** The bundle's text, compressed, less its opening brace. */
export function packRest({ checkpoint, ...rest }: Unpacked): Uint8Array {
  const bundle: Bundle = { ...rest, checkpoint: { ...checkpoint, memory: savedFrom(checkpoint.memory) } };
  return gzipSync(JSON.stringify(bundle).slice(1), { level: 1 });
}
