export { type MultilabelData, type MultilabelOptions, makeMultilabel } from './generators/multilabel.ts';
export { type TwoViewsOptions, makeTwoViews } from './generators/two-views.ts';
export { type ViewsOptions, makeViews } from './generators/views.ts';
