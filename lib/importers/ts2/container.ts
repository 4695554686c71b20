import { buffer } from 'node:stream/consumers';
import { inflateRawSync } from 'node:zlib';
import bzip from 'seek-bzip';
import yauzl from 'yauzl';
import { InputError, messageOf } from '../../util/errors';
import { decodeText } from '../../util/text';

export const MAX_LAYOUT_MB = 100;
const MEMBER = 'simulation.json';
const Method = { stored: 0, deflate: 8, bzip2: 12 } as const;

async function unzip(bytes: Buffer): Promise<Buffer> {
  const zip = await yauzl.fromBufferPromise(bytes);
  for await (const entry of zip.eachEntry()) {
    if (entry.fileName !== MEMBER) continue;
    const { compressionMethod: method, uncompressedSize: size } = entry;
    if (size > MAX_LAYOUT_MB * 2 ** 20) throw new Error(`${MEMBER} is larger than ${MAX_LAYOUT_MB} MB`);
    const packed = await buffer(await zip.openReadStreamPromise(entry, { decodeFileData: false }));
    if (method === Method.stored) return packed;
    if (method === Method.deflate) return inflateRawSync(packed, { maxOutputLength: size || 1 });
    if (method === Method.bzip2) return bzip.decode(packed, size);
    throw new Error(`it uses compression method ${method}; stored, deflate and bzip2 can be read`);
  }
  throw new Error(`it holds no ${MEMBER}`);
}

/** The JSON in a TS2 file. Its first bytes tell its container; its extension does not. */
export async function readContainer(bytes: Buffer): Promise<unknown> {
  if (bytes.subarray(0, 15).toString('latin1') === 'SQLite format 3') {
    throw new InputError(
      'it is in the SQLite format of TS2 before 2015, which cannot be imported; use a JSON or ZIP version',
    );
  }
  let member = bytes;
  if (bytes.subarray(0, 2).toString('latin1') === 'PK') {
    member = await unzip(bytes).catch((error: unknown) => {
      throw new InputError(`its ZIP container cannot be read: ${messageOf(error)}`);
    });
  }
  const text = decodeText(member);
  if (!text.trimStart().startsWith('{')) throw new InputError('it is not a TS2 layout, which is JSON or a ZIP of it');
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`it is not valid JSON: ${messageOf(error)}`);
  }
}
