import type { z } from 'zod';
import { whole } from '../../model/values';
import { parseYaml } from './parsed-yaml';
import type { ParsedYaml, Path } from './parsed-yaml';
import { readPlainYaml } from './plain-yaml';
import type { Problems, Where } from './problems';

/** A no-break space, as a word processor or a web page leaves it, where YAML needs a plain one. */
const MISPLACED_SPACE = /^ *\u00a0|^[^"'#\n]*?(?:[\w)]:|^ *-|[{[,])\u00a0/m;

/** A file that has more is refused before any is checked, which would take most of a minute. */
const MAX_ENTRIES = 130_000;

export interface Entry<T> {
  id: string;
  value: T;
  where: Where;
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const valueAt = (root: unknown, path: readonly PropertyKey[]): unknown =>
  path.reduce<unknown>( // One value may stand for a list of one.
    (value, key) =>
      typeof value === 'string' && key === 0
        ? value
        : (value as Record<PropertyKey, unknown> | null | undefined)?.[key],
    root,
  );

/**
 * A YAML file that knows the line of everything in it. Every scalar is read as text, so that a signal named `007` or
 * `NO` keeps its name; the schemas turn text into numbers where numbers are meant.
 */
export class YamlFile {
  /** Names of entries that were refused. Whatever refers to one need not be reported as well. */
  readonly refused = new Set<string>();

  private constructor(
    readonly file: string,
    private readonly data: Record<string, unknown>,
    private readonly lineOf: ParsedYaml['lineOf'],
    private readonly problems: Problems,
  ) {}

  static parse(file: string, text: string, problems: Problems): YamlFile | undefined {
    const complain = (line: number, message: string, object = 'site'): void =>
      problems.error({ file, line, object }, message);
    const plain = readPlainYaml(text);
    const odd = !plain && MISPLACED_SPACE.exec(text);
    // Within a note it does no harm, so the file is still read.
    if (odd)
      problems.warning(
        { file, line: text.slice(0, odd.index + odd[0].length).split('\n').length, object: 'site' },
        'this line has a no-break space, which YAML takes for part of a word; type an ordinary space in its place',
      );
    const parsed = plain ?? parseYaml(text, complain);
    if (!parsed) return undefined;
    if (isRecord(parsed.data)) return new YamlFile(file, parsed.data, parsed.lineOf, problems);
    return void complain(1, 'expected settings in the form "name: value"');
  }

  where(path: Path, object: string): Where {
    return { file: this.file, line: this.lineOf(path), object };
  }

  /** False for a file of a later format than this, which cannot be read any further. */
  hasFormat(latest: number): boolean {
    const format = this.read(['format'], whole(1, 9999)) ?? latest;
    if (format > latest)
      this.problems.error(
        this.where(['format'], 'format'),
        `format ${format} needs a newer Signaldesk; this one reads format ${latest}`,
      );
    return format <= latest;
  }

  allowOnly(keys: readonly string[]): void {
    for (const key of Object.keys(this.data).filter((each) => !keys.includes(each))) {
      this.problems.error(this.where([key], key), `unknown setting; this file takes ${keys.join(', ')}`);
    }
  }

  /** The value at `path` if it fits the schema. An unknown setting is reported, but does not spoil the rest. */
  read<T>(path: Path, schema: z.ZodType<T>, object = String(path.at(-1))): T | undefined {
    const raw = valueAt(this.data, path);
    const given = raw === '' || raw === null ? undefined : raw;
    const result = schema.safeParse(given);
    if (result.success) return result.data;
    const input: unknown = structuredClone(given);
    for (const issue of result.error.issues) {
      const inner = issue.path as Path;
      const value = valueAt(input, inner);
      if (issue.code !== 'unrecognized_keys') {
        const setting = inner.filter((key) => typeof key === 'string').join('.');
        const text = value === undefined ? 'is missing' : `${issue.message}, not ${shown(value)}`;
        this.problems.error(this.where([...path, ...inner], object), `${setting} ${text}`.trim());
        continue;
      }
      for (const key of issue.keys) {
        this.problems.error(
          this.where([...path, ...inner, key], object),
          `unknown setting "${key}"; ${/^-?\d/.test(key) ? 'put the whole place in quotes' : issue.message}`,
        );
        if (isRecord(value)) Reflect.deleteProperty(value, key);
      }
    }
    return schema.safeParse(input).data;
  }

  /** The good entries of a section of named things, in the order written. */
  named<T>(path: Path, schema: z.ZodType<T>): Entry<T>[] {
    const section = valueAt(this.data, path);
    if (!section) return [];
    if (!isRecord(section)) {
      this.problems.error(this.where(path, String(path.at(-1))), 'expected entries in the form "name: { ... }"');
      return [];
    }
    const [ids, name] = [Object.keys(section), String(path.at(-1))];
    if (ids.length > MAX_ENTRIES) {
      const message = `it has ${ids.length} entries, and one file takes up to ${MAX_ENTRIES}; share them among several interlockings`;
      this.problems.error(this.where(path, name), message);
      this.refused.add(name);
      return [];
    }
    const entries: Entry<T>[] = [];
    for (const id of ids) {
      const own = [...path, id];
      const value = this.read(own, schema, id);
      if (value === undefined) this.refused.add(id);
      else entries.push({ id, value, where: this.where(own, id) });
    }
    return entries.sort((a, b) => a.where.line - b.where.line);
  }

  /** The good entries of a list. */
  listed<T>(path: Path, schema: z.ZodType<T>): Entry<T>[] {
    const list = valueAt(this.data, path);
    const id = String(path.at(-1));
    if (!list) return [];
    if (!Array.isArray(list)) {
      this.problems.error(this.where(path, id), 'expected a list, each line starting with "- "');
      return [];
    }
    return list.flatMap((_, index) => {
      const value = this.read([...path, index], schema, id);
      return value === undefined ? [] : [{ id, value, where: this.where([...path, index], id) }];
    });
  }
}

function shown(value: unknown): string {
  const text = JSON.stringify(value);
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}
