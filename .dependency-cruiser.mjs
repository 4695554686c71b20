/** The directions of imports. docs/architecture.md draws them. */
import { readdirSync, readFileSync } from 'node:fs';

const FEATURE_SERVERS = '^lib/features/([^/]+/server/|server)';

/** From the top. Each may import those below it, and folders on one line may not import each other. */
const layers = [
  ['^app/'],
  ['^components/(features/|Signaldesk)'],
  ['^components/shell/'],
  ['^components/(diagram|ui)/'],
  ['^lib/(cli|demo)/'],
  [FEATURE_SERVERS],
  ['^lib/server/', '^lib/client/', '^lib/simulator/'],
  ['^lib/features/(?![^/]+/server/|server)'],
  ['^lib/journal/'],
  ['^lib/importers/'],
  ['^lib/site/'],
  ['^lib/railway/'],
  ['^lib/field/', '^lib/wire/'],
  ['^lib/model/'],
  ['^lib/util/'],
];

const rule = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });
const RUNS = { dependencyTypesNot: ['type-only'] };
const OUTSIDE_NODE =
  '^(fs|path|crypto|net|os|module|stream|child_process|worker_threads)|node_modules/(ws|@photostructure|serialport|fastify)/';

const upward = layers.flatMap((layer, index) =>
  layer.flatMap((path) => {
    const barred = [...layers.slice(0, index).flat(), ...layer.filter((other) => other !== path)];
    return barred.length > 0
      ? rule('upward', 'Imports point down the list of folders.', { path }, { path: barred })
      : [];
  }),
);

const unneeded = readdirSync('lib/features', { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => {
    const needs =
      /needs: \[(.*)\]/.exec(readFileSync(`lib/features/${name}/index.ts`, 'utf8'))?.[1].match(/[\w-]+/g) ?? [];
    const to = { path: '/features/[^/]+/', pathNot: `/features/(${[name, ...needs].join('|')})/` };
    return rule(
      'unneeded-feature',
      'A feature imports only those that its `needs` names.',
      { path: `/features/${name}/` },
      to,
    );
  });

export default {
  forbidden: [
    ...upward,
    ...unneeded,
    rule('circle', 'Only types may refer to each other.', {}, { circular: true, viaOnly: RUNS }),
    rule('unresolved', 'It must exist.', {}, { couldNotResolve: true }),
    rule(
      'core-names-feature',
      'The core reaches a feature only through the lists.',
      // The command line names the feed's decoder, as it does each protocol's.
      { pathNot: ['/features/', '^lib/cli/main'] },
      { path: '/features/[^/]+/' },
    ),
    rule(
      'simulator-apart',
      "The simulator must not share the server's logic.",
      { path: '^lib/simulator/' },
      { path: '^lib/(railway|journal|features)/', pathNot: '/equipment/types/' },
    ),
    rule(
      'browser-apart',
      'The browser takes nothing of the server.',
      { path: '^(app|components)/' },
      { path: ['^lib/(cli|demo|server|simulator|journal)/', FEATURE_SERVERS] },
    ),
    rule(
      'pure',
      'This runs in the browser too.',
      {
        path: '^lib/(model|wire|railway|client|site|features)/',
        pathNot: ['^lib/site/read/', FEATURE_SERVERS],
      },
      { path: OUTSIDE_NODE },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: ['\\.test\\.ts$', '\\.css$', '^lib/testing/'] },
    tsPreCompilationDeps: true,
    skipAnalysisNotInRules: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'node', 'default'],
      extensions: ['.ts', '.tsx', '.js'],
    },
  },
};
