import { InputError } from './errors';

export function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] && bytes[1] === 0)) return 'utf-16le';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1])) return 'utf-16be';
  return undefined;
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** Unless it is streaming, Node 20 takes this code page for Latin-1, which has no dashes or curly quotes. */
const decodeWindows1252 = (bytes: Uint8Array): string =>
  new TextDecoder('windows-1252').decode(bytes, { stream: true });

/**
 * Every user's text file is decoded here: UTF-8 or UTF-16, with or without a byte-order mark, with any line endings.
 * A legacy code page cannot be told from another, so it is refused unless `legacy` says that only the file's ASCII
 * matters.
 */
export function decodeText(bytes: Uint8Array, legacy: 'refuse' | 'accept' = 'refuse'): string {
  const order = utf16Order(bytes);
  // Half a character at the end of a UTF-16 file is dropped.
  let text = new TextDecoder(order).decode(order ? bytes.subarray(0, bytes.length & ~1) : bytes);
  if (!order && text.includes('\ufffd') && !isUtf8(bytes)) {
    const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
    if (legacy === 'refuse') throw new InputError(`line ${line} is not UTF-8; save the file as UTF-8`);
    text = decodeWindows1252(bytes);
  }
  return text.replace(/\r\n?/g, '\n');
}
