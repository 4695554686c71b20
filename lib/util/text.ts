import iconv from 'iconv-lite';
import { InputError } from './errors';

function utf16Order(bytes: Buffer): 'utf16-le' | 'utf16-be' | undefined {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] && bytes[1] === 0)) return 'utf16-le';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1])) return 'utf16-be';
  return undefined;
}

/**
 * Every user's text file is decoded here: UTF-8 or UTF-16, with or without a byte-order mark, with any line endings.
 * A legacy code page cannot be told from another, so it is refused unless `legacy` says that only the file's ASCII
 * matters.
 */
export function decodeText(bytes: Buffer, legacy: 'refuse' | 'accept' = 'refuse'): string {
  const order = utf16Order(bytes);
  let text = iconv.decode(bytes, order ?? 'utf8');
  if (!order && !iconv.encode(text, 'utf8').equals(bytes.subarray(bytes[0] === 0xef && bytes[1] === 0xbb ? 3 : 0))) {
    const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
    if (legacy === 'refuse') throw new InputError(`line ${line} is not UTF-8; save the file as UTF-8`);
    text = iconv.decode(bytes, 'windows-1252');
  }
  return text.replace(/\r\n?/g, '\n');
}

/** Lines of ASCII as the bytes to append to a text file, in its own encoding and with its own line endings. */
export function linesToFollow(file: Buffer, lines: readonly string[]): Buffer {
  const encoding = utf16Order(file) ?? 'latin1';
  const text = iconv.decode(file, encoding);
  const ending = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  return iconv.encode(`${/[\r\n]$/.test(text) ? '' : ending}${lines.join(ending)}${ending}`, encoding);
}
