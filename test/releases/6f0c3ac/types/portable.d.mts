export * from './portable.cjs';
