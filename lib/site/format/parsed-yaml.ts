/** Reads any YAML, with the library. Every scalar is text. */
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import type { Pair, YAMLMap } from 'yaml';
import { messageOf } from '../../util/errors';

export type Path = readonly (string | number)[];

export interface ParsedYaml {
  data: unknown;
  /** The line of as much of a path as is there. */
  lineOf: (path: Path) => number;
}

const MAX_NESTING = 100;
/** How many times anchors may be used, counting those within others. It keeps a small file from swelling without end. */
const MAX_ALIASES = 10_000;

/** The line at which a file is nested too deeply for the library, which would run out of stack. */
function tooDeep(text: string): number | undefined {
  const at = text.split('\n').findIndex((line) => /^[ -]{400}/.test(line) || depthOf(line) > MAX_NESTING);
  return at < 0 ? undefined : at + 1;
}

function depthOf(line: string): number {
  let [depth, deepest] = [0, 0];
  for (const [bracket] of line.matchAll(/[[\]{}]/g))
    deepest = Math.max(deepest, (depth += '[{'.includes(bracket) ? 1 : -1));
  return deepest;
}

/** `complain` is told of each mistake. It returns nothing unless the rest can be read. */
export function parseYaml(
  text: string,
  complain: (line: number, message: string, object?: string) => void,
): ParsedYaml | undefined {
  const lines = new LineCounter();
  const lineAt = (offset: number): number => lines.linePos(offset).line;
  const refuse = (line: number, message: string): undefined =>
    void (/call stack/.test(message)
      ? complain(tooDeep(text) ?? line, 'its lists or settings are nested too deeply; is a ] or a } missing?')
      : complain(line, message));
  try {
    const options = { schema: 'failsafe', lineCounter: lines, prettyErrors: false, uniqueKeys: false };
    const document = parseDocument(text, options);
    // One slip of syntax makes nonsense of what follows it, so only the first is worth reading.
    const [broken] = document.errors;
    if (broken) return refuse(lineAt(broken.pos[0]), `not valid YAML: ${broken.message}`);
    visit(document, {
      Map(_, map) {
        const seen = new Map<string, number>();
        map.items = map.items.filter(({ key }) => {
          if (!isScalar(key)) return true;
          const [name, line] = [String(key.value), lineAt(key.range?.[0] ?? 0)];
          if (!seen.has(name)) return seen.set(name, line);
          complain(line, `given twice; the first is at line ${seen.get(name)}`, name);
          return false;
        });
      },
    });
    const offsetOf = offsetsIn(document.contents);
    return { data: document.toJS({ maxAliasCount: MAX_ALIASES }), lineOf: (path) => lineAt(offsetOf(path)) };
  } catch (error) {
    return /Excessive alias count/.test(messageOf(error))
      ? refuse(1, `an anchor (&name) is used more than ${MAX_ALIASES} times, counting its uses within other anchors`)
      : refuse(1, `not valid YAML: ${messageOf(error)}`);
  }
}

function offsetsIn(root: unknown): (path: Path) => number {
  const known = new Map<YAMLMap, Map<unknown, Pair>>();
  const pairsOf = (map: YAMLMap): Map<unknown, Pair> => {
    const pairs = known.get(map) ?? new Map(map.items.map((pair) => [isScalar(pair.key) && pair.key.value, pair]));
    known.set(map, pairs);
    return pairs;
  };
  return (path) => {
    let [node, offset] = [root, 0];
    for (const key of path) {
      const pair = isMap(node) ? pairsOf(node).get(key) : undefined;
      const marker = pair?.key ?? (isSeq(node) ? node.items[Number(key)] : undefined);
      if (!isNode(marker)) break;
      offset = marker.range?.[0] ?? offset;
      node = pair ? pair.value : marker;
    }
    return offset;
  };
}
