/**
 * A pattern gives the bits of one function: `P<id>.cn and P<id>.dn`. It is names joined by `not`, `and` and `or`, which
 * bind in that order. Our own declarations may also list alternatives: `a | b`, `{a,b}` and `[optional]`, and mark with
 * `~` one that is tried only when no other object claims the bit.
 */

export interface Literal {
  name: string;
  high: boolean;
}

/** True when every literal of any one term holds. */
export type Logic = Literal[][];

export interface Pattern {
  text: string;
  logic: Logic;
  /** It does not pin the bit to one object, so it gives way to any that does. */
  weak: boolean;
  /** Any of its terms will do, since a list may not have them all. */
  divisible?: boolean;
}

export function parseLogic(text: string): Logic | undefined {
  const logic = text
    .trim()
    .split(/\s+or\s+/)
    .map((term) =>
      term
        .split(/\s+and\s+/)
        .map((literal) => ({ name: literal.replace(/^not\s+/, ''), high: !/^not\s/.test(literal) })),
    );
  return logic
    .flat()
    .every(
      ({ name }) =>
        /^\S+$/.test(name) && name.split('(').length === name.split(')').length && !/^(not|and|or)$/.test(name),
    )
    ? logic
    : undefined;
}

function expand(text: string): string[] {
  const match = /\{([^}]*)\}|\[([^\]]*)\]/.exec(text);
  if (!match) return [text];
  const choices = match[1]?.split(',') ?? [match[2] ?? '', ''];
  return choices.flatMap((choice) => expand(text.replace(match[0], choice)));
}

const parsed = new Map<string, Pattern[]>();

/** The alternatives of a declaration, the usual one first. */
export function patternsIn(declared: string | undefined): Pattern[] {
  if (!declared) return [];
  const patterns =
    parsed.get(declared) ??
    declared
      .split(' | ')
      .flatMap(expand)
      .map((each) => {
        const text = each.replace(/^~/, '');
        return {
          text,
          logic: parseLogic(text) ?? [],
          weak: each.startsWith('~') || !text.includes('<id>'),
          divisible: true,
        };
      });
  parsed.set(declared, patterns);
  return patterns;
}

export const holds = <L extends { high: boolean }>(
  logic: readonly (readonly L[])[],
  levelOf: (literal: L) => boolean | undefined,
): boolean => logic.some((term) => term.every((literal) => levelOf(literal) === literal.high));
