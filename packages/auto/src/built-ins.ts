import { KNeighborsClassifier, MLkNN, MljsClassifier } from '@ortholearn/classifiers';
import { type BuiltInClass, Pipeline } from '@ortholearn/core';
import {
  GridSearch,
  GroupKFold,
  KFold,
  MultilabelStratifiedKFold,
  RandomSearch,
  ShuffleSplit,
  StratifiedKFold,
} from '@ortholearn/model-selection';
import {
  Augmenter,
  CCA,
  Concatenator,
  GreedyOCCA,
  GreedyOMCCA,
  LSCCA,
  MCCA,
  Normalizer,
  OCCA,
  PCA,
  RCOMCCA,
  SimpleImputer,
  StandardScaler,
} from '@ortholearn/transformers';
import { AutoSearch } from './auto-search.ts';

/** Every class that a model may hold. Their built-in names stand in users' files, so none may change. */
export const builtInClasses = (): BuiltInClass[] => [
  Augmenter,
  AutoSearch,
  CCA,
  Concatenator,
  GreedyOCCA,
  GreedyOMCCA,
  GridSearch,
  GroupKFold,
  KFold,
  KNeighborsClassifier,
  LSCCA,
  MCCA,
  MLkNN,
  MljsClassifier,
  MultilabelStratifiedKFold,
  Normalizer,
  OCCA,
  PCA,
  Pipeline,
  RCOMCCA,
  RandomSearch,
  ShuffleSplit,
  SimpleImputer,
  StandardScaler,
  StratifiedKFold,
];
