export * from './classification.ts';
export * from './ranking.ts';
export * from './retrieval.ts';
export * from './regression.ts';
export * from './scorers.ts';
export * from './probabilistic.ts';
