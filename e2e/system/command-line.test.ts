import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished as cleanUp, test } from 'vitest';
import { jsonLines } from '../../lib/testing/data';
import { signaldesk } from '../support/processes';
import { copySite, editFile, LOOP, scratch, writeFiles } from '../../lib/testing/sites';

test.each([
  [['frobnicate']],
  [[]],
  [['check']],
  [['serve', LOOP, '--port', 'x']],
  [['user', 'add', 'pat', '--role', 'king']],
  [['import', 'ts2', 'x']],
])('wrong usage, %j, exits with 2', (args) => expect(signaldesk(args).status).toBe(2));

test.each([
  [['check', 'nowhere']],
  [['demo', 'nowhere']],
  [['decode', 'genisys', 'nowhere']],
  [['import', 'ts2', 'nowhere', '--out', 'never']],
])('bad input, %j, exits with 1 and no stack trace', (args) => {
  const cwd = scratch(cleanUp);
  const { status, stdout, stderr } = signaldesk(args, { cwd });
  expect([status, stdout + stderr]).toEqual([1, expect.stringContaining('there is no such file')]);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(existsSync(join(cwd, 'never'))).toBe(false);
});

test('check gives its report as JSON, and fails on an error', () => {
  const site = copySite(LOOP, cleanUp);
  const report = () => {
    const { status, stdout } = signaldesk(['check', site, '--json']);
    return { status, ...JSON.parse(stdout) };
  };
  expect(report()).toMatchObject({
    status: 0,
    ok: true,
    counts: { signal: 8, points: 2, route: 8, track: 6 },
    problems: [],
  });
  editFile(join(site, 'layout.yaml'), ['faces: right', 'faces: sideways']);
  expect(report()).toMatchObject({
    status: 1,
    ok: false,
    problems: [{ severity: 'error', file: 'layout.yaml', line: 12, object: '1' }],
  });
});

test('bits writes a missing list, and then leaves it alone', () => {
  const site = copySite(LOOP, cleanUp);
  rmSync(join(site, 'bits.csv'));
  expect(signaldesk(['bits', site]).stdout).toMatch(/^Added/);
  expect(signaldesk(['bits', site]).stdout).toMatch(/lack nothing/);
  expect(readFileSync(join(site, 'bits.csv'), 'utf8')).toBe(readFileSync(join(LOOP, 'bits.csv'), 'utf8'));
});

test('an import never writes over a folder that has something in it', () => {
  const site = copySite(LOOP, cleanUp);
  expect(signaldesk(['import', 'ts2', join(site, 'site.yaml'), '--out', site])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('already exists'),
  });
});

test('decode keeps the directions apart, reports a bad frame and reads on, and names a bad line', () => {
  const lines = [
    ['m2s', 'fb01'],
    ['s2m', 'f101f6'],
    ['m2s', '82f000f6 fd010000f6'],
    ['m2s', 'fd018150f6'],
  ];
  const folder = writeFiles(scratch(cleanUp), {
    good: lines.map(([dir, hex]) => JSON.stringify({ dir, hex })).join('\n'),
    bad: '{"hex":"f1"}\n{"hex":"f"}',
  });
  const { status, stdout } = signaldesk(['decode', 'genisys', join(folder, 'good'), '--json']);
  expect([status, jsonLines(stdout).map(({ ok, header }) => [ok, header])]).toEqual([
    1,
    [
      [true, 0xf1],
      [true, 0xfb],
      [false, 0xfd],
      [true, 0xfd],
    ],
  ]);
  expect(signaldesk(['decode', 'genisys', join(folder, 'bad')]).stderr).toContain('line 2');
});

test('an account needs a fair password and a new name, and its password is not stored', () => {
  const data = scratch(cleanUp);
  const add = (name, input) => signaldesk(['user', 'add', name, '--role', 'viewer', '--data', data], { input });
  expect(
    [add('pat', 'short\n'), add('pat', 'long enough\n'), add('PAT', 'long enough\n')].map(({ status }) => status),
  ).toEqual([1, 0, 1]);
  expect(readFileSync(join(data, 'accounts.sqlite')).includes('long enough')).toBe(false);
});
