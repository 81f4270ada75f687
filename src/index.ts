// The public API in Node: the portable part, with files and plots. Every export here is a promise for good.
export * from './portable.ts';
export {
  type Dataset,
  type LoadOptions,
  type ViewsDataset,
  fetchDataset,
  loadDataset,
  loadViews,
} from '@ortholearn/datasets';
export { loadModel, saveModel } from '@ortholearn/node';
export {
  type ReportOptions,
  plotComparison,
  plotConvergence,
  plotEmbedding,
  plotFeatureWeights,
  plotLabelResults,
  plotScores,
  plotViewWeights,
  writeReport,
} from '@ortholearn/report';
