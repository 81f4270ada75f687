export { type FetchOptions, fetchDataset } from './download/fetch-dataset.ts';
export { encodeRecords } from './encode-records.ts';
export { formatCsv } from './formats/csv/format.ts';
export { type MultilabelData, type MultilabelOptions, makeMultilabel } from './generators/multilabel.ts';
export { type TwoViewsOptions, makeTwoViews } from './generators/two-views.ts';
export { type ViewsOptions, makeViews } from './generators/views.ts';
export { type Dataset, type ViewsDataset, loadDataset, loadViews } from './load.ts';
export type { EncodeOptions, LoadOptions } from './options.ts';
export type { InputSchema } from './schema/schema.ts';
