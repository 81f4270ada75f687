export * from './cluster.cjs';
