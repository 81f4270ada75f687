import { KNeighborsClassifier, MLkNN, MljsClassifier } from '@ortholearn/classifiers';
import { Pipeline, registerBuiltIn } from '@ortholearn/core';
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
import { AutoSearch } from './search/auto-search.ts';
import { GridSearch } from './search/grid-search.ts';
import { RandomSearch } from './search/random-search.ts';
import { GroupKFold, KFold, StratifiedKFold } from './splitters/k-folds.ts';
import { MultilabelStratifiedKFold } from './splitters/multilabel-stratified-k-fold.ts';
import { ShuffleSplit } from './splitters/shuffle-split.ts';

// This is the first package that sees them all. Their built-in names stand in users' model files, so none may change.
registerBuiltIn([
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
]);
