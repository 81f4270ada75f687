import {
  ExtraTreesClassifier,
  GradientBoostingClassifier,
  KNeighborsClassifier,
  LinearSVC,
  LogisticRegression,
  MLkNN,
  MljsClassifier,
  NearestNeighbors,
  RidgeClassifier,
  RidgeRegressor,
  TfjsClassifier,
} from '@ortholearn/classifiers';
import {
  type BuiltInClass,
  ColumnTransformer,
  FeatureUnion,
  FunctionTransformer,
  Pipeline,
} from '@ortholearn/core';
import {
  GridSearch,
  GroupKFold,
  KFold,
  MultilabelStratifiedKFold,
  RandomSearch,
  ShuffleSplit,
  StratifiedKFold,
} from '@ortholearn/model-selection';
import { RecordEncoder, TfidfVectorizer } from '@ortholearn/tables';
import {
  Augmenter,
  CCA,
  Concatenator,
  GreedyOCCA,
  GreedyOMCCA,
  KernelOCCA,
  LSCCA,
  MCCA,
  Normalizer,
  Nystroem,
  OCCA,
  PCA,
  Procrustes,
  QuantileTransformer,
  RCOMCCA,
  SimpleImputer,
  StandardScaler,
  TfidfTransformer,
} from '@ortholearn/transformers';
import { AutoClassifier } from './auto-classifier.ts';
import { AutoSearch } from './auto-search.ts';
import { AutoEmbedding } from './embedding/auto-embedding.ts';
import { OlderAutoClassifier } from './older-files/auto-classifier.ts';
import { BlockScaler } from './recipe/block-scaler.ts';
import { ClassMeans } from './recipe/class-means.ts';
import { NaiveBayes } from './recipe/naive-bayes.ts';
import { OccaEmbedding } from './recipe/occa-embedding.ts';
import { TableColumns } from './recipe/table-columns.ts';
import { Vote } from './recipe/vote.ts';
import { StackingClassifier } from './stacking/stacking-classifier.ts';

/** The public classes. Their built-in names stand in users' files, so none may change. */
export const publicClasses = (): BuiltInClass[] => [
  Augmenter,
  AutoClassifier,
  AutoEmbedding,
  AutoSearch,
  CCA,
  ColumnTransformer,
  Concatenator,
  ExtraTreesClassifier,
  GradientBoostingClassifier,
  FeatureUnion,
  FunctionTransformer,
  GreedyOCCA,
  GreedyOMCCA,
  GridSearch,
  GroupKFold,
  KernelOCCA,
  KFold,
  KNeighborsClassifier,
  LinearSVC,
  LogisticRegression,
  LSCCA,
  MCCA,
  MljsClassifier,
  MLkNN,
  MultilabelStratifiedKFold,
  NearestNeighbors,
  Normalizer,
  Nystroem,
  OCCA,
  PCA,
  Pipeline,
  Procrustes,
  QuantileTransformer,
  RandomSearch,
  RCOMCCA,
  RecordEncoder,
  RidgeClassifier,
  RidgeRegressor,
  ShuffleSplit,
  SimpleImputer,
  StackingClassifier,
  StandardScaler,
  StratifiedKFold,
  TfidfTransformer,
  TfidfVectorizer,
  TfjsClassifier,
];

/** Every class that a model may hold: those that open older files, the parts of the recipe, and the public ones. */
export const builtInClasses = (): BuiltInClass[] => [
  OlderAutoClassifier,
  BlockScaler,
  ClassMeans,
  NaiveBayes,
  OccaEmbedding,
  TableColumns,
  Vote,
  ...publicClasses(),
];
