/**
 * Reads the YAML that programs write, and most people: blocks of `name: value` and `- value`, each value on one line. The library
 * takes many times as long. Anything else, and any mistake, is left to the library, so this decides nothing about what is valid.
 */
import type { ParsedYaml } from './parsed-yaml';

const PLAIN = String.raw`[\w(][\w()./+-]*(?:[ :][\w(][\w()./+-]*)*`;
const QUOTABLE = String.raw`\x00-\x1f\x7f-\x9f\u2028\u2029\ufeff`;
const SCALAR = new RegExp(`(${PLAIN})|"([^"\\\\${QUOTABLE}]*)"|'([^'${QUOTABLE}]*)'`, 'y');
const LINE_END = new RegExp(`(?:(?:^| +)#[^${QUOTABLE}]*| *)$`, 'y');
const MAX_DEPTH = 20;
const MAX_KEY = 200;

class NotPlain extends Error {}

/** The line of a key or an item, with those of the block beneath it. */
type Place = number | { line: number; inner: Map<string, Place> };

class Reader {
  private text = '';
  private at = 0;
  /** From 1. */
  private line = 0;
  /** Of the present line, or -1 at the end of the file. */
  private indent = -1;

  constructor(private readonly lines: string[]) {
    this.nextLine();
  }

  whole(): { value: unknown; inner: Map<string, Place> } {
    if (this.indent !== 0) throw new NotPlain();
    return this.block(0);
  }

  private nextLine(): void {
    for (this.indent = -1; this.indent < 0 && this.line < this.lines.length;) {
      [this.text, this.at] = [this.lines[this.line++] ?? '', 0];
      if (!this.atLineEnd()) this.indent = this.skipSpaces();
    }
  }

  private block(depth: number): { value: unknown; inner: Map<string, Place> } {
    const { indent } = this;
    const inner = new Map<string, Place>();
    const list: unknown[] | undefined = this.text.startsWith('- ', this.at) ? [] : undefined;
    const map: Record<string, unknown> = {};
    while (this.indent === indent) {
      const { line } = this;
      if (list && !this.take('- ')) throw new NotPlain();
      const key = list ? String(list.length) : this.key(map);
      const opens = !list && this.atLineEnd();
      let value = opens ? '' : this.value(depth);
      if (!this.atLineEnd()) throw new NotPlain();
      this.nextLine();
      inner.set(key, line);
      if (this.indent > indent) {
        if (!opens || depth > MAX_DEPTH) throw new NotPlain();
        const below = this.block(depth + 1);
        value = below.value;
        inner.set(key, { line, inner: below.inner });
      }
      if (list) list.push(value);
      else map[key] = value;
    }
    if (this.indent > indent) throw new NotPlain();
    return { value: list ?? map, inner };
  }

  private value(depth: number): unknown {
    this.skipSpaces();
    const close = this.take('{') ? '}' : this.take('[') ? ']' : undefined;
    if (!close) return this.scalar();
    if (depth > MAX_DEPTH) throw new NotPlain();
    const found: Record<string, unknown> | unknown[] = close === '}' ? {} : [];
    this.skipSpaces();
    if (this.take(close)) return found;
    do {
      this.skipSpaces();
      if (Array.isArray(found)) found.push(this.value(depth + 1));
      else found[this.key(found)] = this.value(depth + 1);
      this.skipSpaces();
    } while (this.take(','));
    if (!this.take(close)) throw new NotPlain();
    return found;
  }

  private key(map: object): string {
    const key = this.scalar();
    if (key in map || key.length > MAX_KEY || !this.take(':') || (this.text[this.at] ?? ' ') !== ' ')
      throw new NotPlain();
    return key;
  }

  private scalar(): string {
    SCALAR.lastIndex = this.at;
    const match = SCALAR.exec(this.text);
    if (!match) throw new NotPlain();
    this.at = SCALAR.lastIndex;
    return match[1] ?? match[2] ?? match[3] ?? '';
  }

  private take(text: string): boolean {
    const found = this.text.startsWith(text, this.at);
    if (found) this.at += text.length;
    return found;
  }

  private skipSpaces(): number {
    while (this.text[this.at] === ' ') this.at++;
    return this.at;
  }

  private atLineEnd(): boolean {
    LINE_END.lastIndex = this.at;
    return LINE_END.test(this.text);
  }
}

/** Undefined unless the whole text is plain. */
export function readPlainYaml(text: string): ParsedYaml | undefined {
  try {
    const { value, inner } = new Reader(text.split('\n')).whole();
    const lineOf: ParsedYaml['lineOf'] = (path) => {
      let place: Place = { line: 1, inner };
      for (const key of path) {
        const below: Place | undefined = typeof place === 'number' ? undefined : place.inner.get(String(key));
        if (below === undefined) break;
        place = below;
      }
      return typeof place === 'number' ? place : place.line;
    };
    return { data: value, lineOf };
  } catch (error) {
    if (error instanceof NotPlain) return undefined;
    throw error;
  }
}
