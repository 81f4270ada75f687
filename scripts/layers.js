// The packages in order. Each may import only from those before it.
export const PORTABLE = [
  'linalg',
  'solvers',
  'core',
  'tables',
  'transformers',
  'classifiers',
  'metrics',
  'model-selection',
  'auto',
];
export const NODE_ONLY = ['node', 'datasets', 'report', 'cli'];
