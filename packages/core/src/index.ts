export { Configurable, type Snapshot } from './configurable.ts';
export * from './context.ts';
export { Estimator, Transformer } from './estimator.ts';
export * from './input/data.ts';
export { isList, placeOf, readMatrix } from './input/matrix.ts';
export * from './input/shape.ts';
export * from './input/target.ts';
export type * from './input/types.ts';
export { Model } from './model.ts';
export * from './options.ts';
export * from './pipeline.ts';
export * from './run-step.ts';
export * from './shared-work.ts';
export * from './step.ts';
export * from './symbols.ts';
export * from './warnings.ts';
export * from './storage/model-file.ts';
export {
  type RegisterOptions,
  register,
  registerBuiltIn,
  registered,
  registeredNames,
} from './storage/registry.ts';
export { sha256 } from './storage/safetensors.ts';
export { type Parcel, pack, unpack } from './storage/serialise.ts';
export * from './threads.ts';
export { checkEstimator } from './check-estimator.ts';
export * from './storage/soundness.ts';
export * from './counts.ts';
export * from './storage/paths.ts';
export * from './storage/whole-file.ts';
export * from './lend-model.ts';
export { fingerprint } from './storage/fingerprint.ts';
