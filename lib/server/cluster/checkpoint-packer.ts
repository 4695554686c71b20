import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { Thread } from '../../journal/calls';
import type { Site } from '../../model/site';
import { packRest } from './checkpoint-packing';
import type { Unpacked } from './checkpoint-packing';

/** A smaller memory is packed in less time than a thread takes to start. */
const SMALL_BYTES = 100_000;

export const sitesOf = ({ revision, files }: Site): Record<string, string> => ({ [revision]: JSON.stringify(files) });

/** Packs the bundles that have a checkpoint. Each begins with the site, which is packed once: gzip reads its members as one text. */
export class CheckpointPacker {
  private readonly start: Promise<Buffer>;

  constructor(site: Site) {
    this.start = promisify(gzip)(`{"sites":${JSON.stringify(sitesOf(site))},`);
  }

  async pack(bundle: Unpacked): Promise<Buffer> {
    const { values, rest } = bundle.checkpoint.memory;
    const packed = values.byteLength + rest.length < SMALL_BYTES ? packRest(bundle) : await this.onThread(bundle);
    return Buffer.concat([await this.start, packed]);
  }

  private onThread(bundle: Unpacked): Promise<Uint8Array> {
    const thread = new Thread<{ packRest: typeof packRest }>('./checkpoint-worker.js', 'a checkpoint');
    return thread
      .call('packRest', bundle)
      .catch(() => packRest(bundle))
      .finally(() => void thread.stop());
  }
}
