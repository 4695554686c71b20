import js from '@eslint/js';
import hooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const tests = ['**/*.test.ts', 'lib/testing/**', 'e2e/**', 'bench/**', '*.config.ts'];

const parts = (...names) => `(^|/)(${names.join('|')})/`;
const NODE = '^(node:|ws$|@photostructure|serialport|fastify|@fastify)';
const SCREEN = '^(react|pixi|next)|(^|/)components/';
const PURE_SITE =
  '(^|/)site/(?!(model|network|geometry|paths|conflicts|directions|equipment|equipment/type|naming/pattern)$)';

/** Keeps imports running in the directions that docs/architecture.md gives. */
const forbid = (files, message, ...patterns) => ({
  files,
  ignores: tests,
  rules: { 'no-restricted-imports': ['error', { patterns: patterns.map((regex) => ({ regex, message })) }] },
});

export default defineConfig(
  { ignores: ['.next', 'out', 'dist', 'next-env.d.ts', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } }, rules: { eqeqeq: 'error' } },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: tests,
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
    },
  },
  { files: ['{app,components}/**/*.{ts,tsx}'], extends: [hooks.configs.flat.recommended] },
  forbid(
    ['lib/{railway,wire,time}/**'],
    'This code is pure.',
    NODE,
    SCREEN,
    PURE_SITE,
    parts('field', 'journal', 'server', 'simulator', 'client', 'cli'),
  ),
  forbid(
    ['lib/field/**'],
    'The field knows bits and links, not signals.',
    SCREEN,
    parts('site', 'railway', 'wire', 'journal', 'server', 'simulator', 'client', 'cli'),
  ),
  forbid(
    ['lib/{site,journal}/**'],
    'This layer is below the server.',
    SCREEN,
    parts('server', 'simulator', 'client', 'cli'),
  ),
  forbid(
    ['lib/server/**'],
    'The server must not know of the simulator or the screen.',
    SCREEN,
    parts('simulator', 'client', 'cli'),
  ),
  forbid(
    ['lib/simulator/**'],
    "The simulator must not share the server's logic.",
    SCREEN,
    parts('railway', 'journal', 'server', 'client', 'cli'),
  ),
  forbid(
    ['{app,components,lib/client}/**/*.{ts,tsx}'],
    'The browser takes only wire, client and pure code.',
    NODE,
    PURE_SITE,
    parts('field', 'journal', 'server', 'simulator', 'cli'),
  ),
);
