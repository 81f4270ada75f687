export { type FetchOptions, fetchDataset } from './download/fetch-dataset.ts';
export { formatRow } from './formats/csv/format.ts';
export { type Dataset, type ViewsDataset, loadDataset, loadViews } from './load.ts';
export { type RecordNeeds, type RecordsDataset, loadRecords, loadRecordsBySchema } from './load-records.ts';
export { STANDARD_INPUT, areRegularFiles } from './source/bytes.ts';
export { type LoadOptions, loadOptionsAmong } from './options.ts';
export { labelFileBeside } from './formats/arff/label-file.ts';
export { type Batch, loadBatches, loadRecordBatches } from './load-batches.ts';
