export * from './encode-records.ts';
export * from './generators/multilabel.ts';
export * from './generators/two-views.ts';
export * from './generators/views.ts';
export * from './limits.ts';
export * from './messages.ts';
export * from './options.ts';
export * from './schema/schema.ts';
export * from './table/column.ts';
export * from './table/names.ts';
export * from './table/numbers.ts';
export * from './table/table.ts';
export * from './table/words.ts';
export { requireSameRows } from './encode/agreement.ts';
export { type EncodingRules, FeatureEncoder } from './encode/features.ts';
export { readGroupColumn, readTimeColumn } from './encode/groups-and-times.ts';
export { countsRows, isRowCounter } from './schema/counters.ts';
export { endsInId } from './schema/row-names.ts';
export { type Ids, readIds } from './encode/ids.ts';
export { type EncodedTarget, encodeKnownTarget, encodeTarget } from './encode/target.ts';
export { showsTags } from './encode/tags.ts';
export { listNameOf } from './lists/vectors.ts';
export {
  type FeatureColumn,
  featureCountOf,
  featureKindsOf,
  featureNamesOf,
  vocabularyRanges,
} from './schema/feature-layout.ts';
export { inferFeatures, schemaFeatures } from './schema/infer-features.ts';
export { notANumber } from './schema/infer.ts';
export { SchemaPlan, columnsOfFeatures } from './schema/schema-plan.ts';
export { Selector } from './schema/selector.ts';
export type { RecordDescription } from './table/record-description.ts';
export { StoredVector } from './table/record-vectors.ts';
export { RecordTable, Unreadable } from './table/records.ts';
export { type OpenTable, cannotJoin, joinTables } from './table/join.ts';
export { needsSpelling } from './schema/spellings.ts';
export * from './records/record-encoder.ts';
export * from './schema/record-schema.ts';
export * from './text/tfidf-vectorizer.ts';
export type { ReadTexts } from './text/tfidf.ts';
export { DATE_ORDERS } from './values/dates.ts';
export { withSlotsJoined } from './lists/tag-slots.ts';
