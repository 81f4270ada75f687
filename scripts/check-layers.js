// Fails if a package imports one that is not above it, or goes round another's index.
import { readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const LAYERS = [
  'linalg',
  'solvers',
  'core',
  'metrics',
  'transformers',
  'classifiers',
  'model-selection',
  'datasets',
  'report',
  'cli',
];
const packages = path.resolve(process.argv[2] ?? 'packages');

function faultOf(layer, file, specifier, declared) {
  if (specifier.startsWith('.')) {
    const target = path.resolve(path.dirname(file), specifier);
    const isInside = (folder) => target.startsWith(folder + path.sep);
    const isTestSupport =
      /\.test\.ts$|[/\\]testing[/\\]/.test(file) && isInside(path.resolve('test/support'));
    return isInside(path.join(packages, layer)) || isTestSupport ? undefined : 'it leaves the package';
  }
  const [scope, name, ...rest] = specifier.split('/');
  if (scope === 'ortholearn') return 'the root package is below every workspace';
  if (scope !== '@ortholearn') return undefined;
  if (rest.length > 0) return 'it goes round the index';
  if (!LAYERS.slice(0, LAYERS.indexOf(layer)).includes(name)) return `${name} is not above ${layer}`;
  return specifier in declared ? undefined : 'package.json does not list it';
}

const faults = [];
for (const layer of readdirSync(packages)) {
  if (!LAYERS.includes(layer)) faults.push(`${layer} has no place in the layering`);
  const manifest = JSON.parse(readFileSync(path.join(packages, layer, 'package.json'), 'utf8'));
  const declared = { ...manifest.dependencies, ...manifest.devDependencies };
  const source = path.join(packages, layer, 'src');
  for (const name of readdirSync(source, { recursive: true }).filter((each) => each.endsWith('.ts'))) {
    const file = path.join(source, name);
    for (const { fileName } of ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles) {
      const fault = faultOf(layer, file, fileName, declared);
      if (fault) faults.push(`${path.relative('.', file)} imports ${fileName}, but ${fault}`);
    }
  }
}
if (faults.length > 0) {
  console.error(faults.join('\n'));
  process.exit(1);
}
