// The layering of the packages. Paths are relative to the folder in which the check runs.
import { readFileSync, readdirSync } from 'node:fs';
import { NODE_ONLY, PORTABLE } from './scripts/layers.js';

const LAYERS = [...PORTABLE, ...NODE_ONLY];
const TESTS = '\\.test\\.ts$|/testing/';

const anyOf = (names) => `(${names.join('|')})`;
const sourceOf = (names) => ({ path: `^packages/${anyOf(names)}/src/`, pathNot: TESTS });
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

function declaredFolders(manifest) {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync(manifest, 'utf8'));
  return Object.keys({ ...dependencies, ...peerDependencies }).map((name) =>
    name.startsWith('@ortholearn/')
      ? name.replace('@ortholearn', '^packages')
      : `node_modules/(@types/)?${name}`,
  );
}

function rulesFor(name) {
  const above = LAYERS.slice(0, LAYERS.indexOf(name) + 1);
  const declared = [`^packages/${name}`, ...declaredFolders(`packages/${name}/package.json`)];
  return [
    forbid('only-packages-above', sourceOf([name]), {
      path: '^packages/',
      pathNot: `^packages/${anyOf(above)}/`,
    }),
    forbid('only-what-package-json-lists', sourceOf([name]), {
      pathNot: `${anyOf(declared)}/`,
      dependencyTypesNot: ['core'],
    }),
  ];
}

export default {
  forbidden: [
    ...readdirSync('packages').flatMap(rulesFor),
    forbid('has-a-place-in-the-layers', { path: '^packages/', pathNot: `^packages/${anyOf(LAYERS)}/` }, {}),
    forbid('no-node-in-portable-packages', sourceOf(PORTABLE), { dependencyTypes: ['core'] }),
    forbid(
      'no-node-in-the-portable-entries',
      { path: '^src/(portable|solvers)\\.ts$' },
      { path: `^packages/${anyOf(NODE_ONLY)}/` },
    ),
    forbid(
      'only-through-the-index',
      { path: '^(packages/[^/]+|src)/' },
      { path: '^packages/', pathNot: ['^$1/', '^packages/[^/]+/src/index\\.ts$'] },
    ),
    forbid(
      'no-path-out-of-the-package',
      { path: '^(packages/[^/]+|src)/' },
      {
        dependencyTypes: ['local'],
        dependencyTypesNot: ['aliased-workspace'],
        pathNot: ['^$1/', '^test/support/'],
      },
    ),
    forbid(
      'older-files-only-through-the-built-ins',
      { pathNot: '/older-files/|/built-ins\\.ts$' },
      { path: '/older-files/' },
    ),
    forbid('no-built-package', { path: '^(packages|src)/' }, { path: '^dist/' }),
    forbid('no-test-code-in-the-source', sourceOf(LAYERS), { path: TESTS }),
    forbid('no-unresolved', {}, { couldNotResolve: true }),
    forbid('no-cycle', {}, { circular: true }),
  ],
  options: {
    doNotFollow: { path: 'node_modules|^(dist|test)/' },
    tsPreCompilationDeps: true,
    skipAnalysisNotInRules: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default'],
    },
  },
};
