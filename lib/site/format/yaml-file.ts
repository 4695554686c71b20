import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import type { Pair, YAMLMap } from 'yaml';
import type { z } from 'zod';
import { messageOf } from '../../util/errors';
import type { Problems, Where } from './problems';
import { whole } from '../../model/values';

type Path = readonly (string | number)[];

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
  private readonly pairs = new Map<YAMLMap, Map<unknown, Pair>>();

  private constructor(
    readonly file: string,
    private readonly data: Record<string, unknown>,
    private readonly root: unknown,
    private readonly lines: LineCounter,
    private readonly problems: Problems,
  ) {}

  static parse(file: string, text: string, problems: Problems): YamlFile | undefined {
    const lines = new LineCounter();
    const document = parseDocument(text, {
      schema: 'failsafe',
      lineCounter: lines,
      prettyErrors: false,
      uniqueKeys: false,
    });
    const where = (offset: number, object = 'site'): Where => ({ file, line: lines.linePos(offset).line, object });
    // One slip of syntax makes nonsense of what follows it, so only the first is worth reading.
    const [broken] = document.errors;
    if (broken) return void problems.error(where(broken.pos[0]), `not valid YAML: ${broken.message}`);
    visit(document, {
      Map(_, map) {
        const seen = new Map<string, number>();
        map.items = map.items.filter(({ key }) => {
          if (!isScalar(key)) return true;
          const name = String(key.value);
          const at = where(key.range?.[0] ?? 0, name);
          if (!seen.has(name)) return seen.set(name, at.line);
          problems.error(at, `given twice; the first is at line ${seen.get(name)}`);
          return false;
        });
      },
    });
    try {
      const data: unknown = document.toJS();
      if (isRecord(data)) return new YamlFile(file, data, document.contents, lines, problems);
      problems.error(where(0), 'expected settings in the form "name: value"');
    } catch (error) {
      problems.error(where(0), `not valid YAML: ${messageOf(error)}`);
    }
    return undefined;
  }

  where(path: Path, object: string): Where {
    let node = this.root;
    let offset = 0;
    for (const key of path) {
      const pair = isMap(node) ? this.pairsOf(node).get(key) : undefined;
      const marker = pair?.key ?? (isSeq(node) ? node.items[Number(key)] : undefined);
      if (!isNode(marker)) break;
      offset = marker.range?.[0] ?? offset;
      node = pair ? pair.value : marker;
    }
    return { file: this.file, line: this.lines.linePos(offset).line, object };
  }

  private pairsOf(map: YAMLMap): Map<unknown, Pair> {
    const pairs = this.pairs.get(map) ?? new Map(map.items.map((pair) => [isScalar(pair.key) && pair.key.value, pair]));
    this.pairs.set(map, pairs);
    return pairs;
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
    const input: unknown = raw === '' || raw === null ? undefined : structuredClone(raw);
    const result = schema.safeParse(input);
    if (result.success) return result.data;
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
    return Object.keys(section)
      .flatMap((id) => {
        const value = this.read([...path, id], schema, id);
        if (value === undefined) this.refused.add(id);
        return value === undefined ? [] : [{ id, value, where: this.where([...path, id], id) }];
      })
      .sort((a, b) => a.where.line - b.where.line);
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
