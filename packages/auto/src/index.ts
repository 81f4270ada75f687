export { AutoSearch, type AutoSearchOptions } from './auto-search.ts';
export { builtInClasses } from './built-ins.ts';
export { modelFromBytes } from './model-from-bytes.ts';
