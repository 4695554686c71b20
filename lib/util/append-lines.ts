import iconv from 'iconv-lite';
import { utf16Order } from './text';

/** Lines of ASCII as the bytes to append to a text file, in its own encoding and with its own line endings. */
export function linesToFollow(file: Buffer, lines: readonly string[]): Buffer {
  const encoding = utf16Order(file) ?? 'latin1';
  const text = iconv.decode(file, encoding);
  const ending = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  return iconv.encode(`${/[\r\n]$/.test(text) ? '' : ending}${lines.join(ending)}${ending}`, encoding);
}
