// The order of the API reference. Types follow by themselves.
export const OUTLINE = {
  Classifiers:
    'AutoClassifier StackingClassifier LinearSVC RidgeClassifier LogisticRegression GradientBoostingClassifier ExtraTreesClassifier MLkNN KNeighborsClassifier NearestNeighbors TfjsClassifier MljsClassifier toMljs',
  Regression: 'RidgeRegressor r2Score meanSquaredError',
  'Records and texts': 'RecordEncoder TfidfVectorizer TfidfTransformer',
  Projections: 'AutoEmbedding OCCA KernelOCCA RCOMCCA Procrustes PCA CCA LSCCA GreedyOCCA MCCA GreedyOMCCA',
  'Other transformers':
    'StandardScaler Normalizer SimpleImputer QuantileTransformer Nystroem Augmenter Concatenator',
  'Pipelines and your own steps':
    'Pipeline FeatureUnion ColumnTransformer FunctionTransformer defineTransformer defineClassifier checkEstimator register',
  Searches: 'GridSearch RandomSearch AutoSearch crossValidate RedisExecutor',
  Splitters: 'trainTestSplit KFold StratifiedKFold MultilabelStratifiedKFold GroupKFold ShuffleSplit',
  Metrics:
    'accuracy f1Score hammingLoss confusionMatrix scoresByLabel averagePrecision rankingLoss oneError coverage precisionAtK rocAuc logLoss retrievalPrecision retrievalRecall',
  'Data files and generators':
    'loadDataset loadViews encodeRecords fetchDataset makeMultilabel makeViews makeTwoViews',
  'Saved models': 'saveModel loadModel savedSchema modelToBytes modelFromBytes',
  'Reports and plots':
    'writeReport plotComparison plotLabelResults plotScores plotEmbedding plotFeatureWeights plotViewWeights plotConvergence',
  Solvers: 'occa rcomcca scf',
  'Matrices, backends and errors': 'DenseMatrix SparseMatrix setBackend OrtholearnError',
};
