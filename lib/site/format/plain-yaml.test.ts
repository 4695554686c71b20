import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ROOT } from '../../testing/sites';
import { range } from '../../util/collections';
import { parseYaml } from './parsed-yaml';
import { readPlainYaml } from './plain-yaml';
import { Problems } from './problems';
import { YamlFile } from './yaml-file';

const pathsIn = (value, path = []) => [
  [...path, 'absent'],
  ...(typeof value === 'object'
    ? Object.entries(value).flatMap(([key, each]) => pathsIn(each, [...path, Array.isArray(value) ? Number(key) : key]))
    : []),
];

/** Returns whether the text is plain. If it is, the library must find no mistake in it, and the same things on the same lines. */
function compared(text) {
  const plain = readPlainYaml(text);
  if (!plain) return false;
  const mistakes = [];
  const full = parseYaml(text, (_, message) => mistakes.push(message));
  const seen = (it) => [JSON.stringify(it?.data), it && pathsIn(plain.data).map(it.lineOf)];
  expect([[], seen(plain)], text).toEqual([mistakes, seen(full)]);
  return true;
}

test('our own sites read as they do with the library', () => {
  const files = readdirSync(join(ROOT, 'sites'), { recursive: true }).filter((name) => name.endsWith('.yaml'));
  expect(files.filter((name) => compared(readFileSync(join(ROOT, 'sites', name), 'utf8'))).length).toBeGreaterThan(2);
});

test('whatever is taken for plain reads as it does with the library, however it has been mistyped', () => {
  const sound = `# a note
tracks:
  1T: { draw: "0,0 5,0", with: [a, 'b c'], at: 06:10 }  # more
  10:
    lengthM: 1.5
    draw:
      - "1,1 2,2"
      - { a: [], b: {} }

  empty:
labels: [ x y, z ]
`;
  const marks = [
    ...' \n\t:#-,"\'{}[]&*!|>?%@`\\.a0\u00a0\u0085',
    ': ',
    '- ',
    '\n  ',
    '---\n',
    '...',
    '<<',
    '__proto__',
    '',
  ];
  const edits = fc.array(fc.tuple(fc.nat(sound.length), fc.nat(4), fc.constantFrom(...marks)), { maxLength: 3 });
  let plain = 0;
  fc.assert(
    fc.property(edits, (given) => {
      const text = given.reduce((all, [at, cut, mark]) => all.slice(0, at) + mark + all.slice(at + cut), sound);
      if (compared(text) && text !== sound) plain++;
    }),
    { numRuns: 6000, seed: 1 },
  );
  expect(plain).toBeGreaterThan(300);
});

const swelling = range(1, 6).map((n) => `a${n}: &a${n} [${range(0, 9).map(() => `*a${n - 1}`)}]\n`);

test.each([
  ['anchors', `a0: &a0 [x]\n${swelling.join('')}`, /^1: .*an anchor \(&name\) is used more than 10000 times/],
  ['nesting', `name: x\ntracks: ${'['.repeat(20_000)}${']'.repeat(20_000)}\n`, /^2: .*nested too deeply/],
  ['a no-break space as an indent', 'tracks:\n  A: {}\n\u00a0 B: {}\n', /^3: .*no-break space/m],
  ['a no-break space after a colon', 'name: x\n\ntimeZone:\u00a0UTC\n', /^3: .*no-break space/m],
  ['an anchor that many entries use', `a: &a x\nb: [${range(0, 500).map(() => '*a')}]\n`, /^$/],
  ['a no-break space within a name', 'name: Wattle\u00a0Creek\n', /^$/],
])('a file with %s says so, if it matters', (_, text, said) => {
  const problems = new Problems();
  YamlFile.parse('site.yaml', text, problems);
  expect(
    problems
      .sorted()
      .map(({ line, message }) => `${line}: ${message}`)
      .join('\n'),
  ).toMatch(said);
});

test('a section of too many entries is refused whole', () => {
  const problems = new Problems();
  const file = YamlFile.parse(
    'layout.yaml',
    `tracks:\n${range(0, 130_001)
      .map((n) => `  T${n}: {}\n`)
      .join('')}`,
    problems,
  );
  expect([file.named(['tracks'], undefined), problems.sorted()]).toMatchObject([
    [],
    [{ line: 1, message: expect.stringMatching(/^tracks: it has 130001 entries/) }],
  ]);
});
