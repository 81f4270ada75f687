export * from './solvers.cjs';
