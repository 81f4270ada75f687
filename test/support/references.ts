// Values from scikit-learn and SciPy: see ../fixtures/make-references.py.
export { default as references } from '../fixtures/references.json' with { type: 'json' };
// See ../fixtures/make-classifier-references.py.
export { default as classifierReferences } from '../fixtures/classifier-references.json' with { type: 'json' };
// See ../fixtures/make-weighted-references.py.
export { default as weightedReferences } from '../fixtures/weighted-references.json' with { type: 'json' };
// See ../fixtures/make-regression-references.py.
export { default as regressionReferences } from '../fixtures/regression-references.json' with { type: 'json' };
// See ../fixtures/make-tree-references.py.
export { default as treeReferences } from '../fixtures/tree-references.json' with { type: 'json' };
// See ../fixtures/make-boosting-references.py.
export { default as boostingReferences } from '../fixtures/boosting-references.json' with { type: 'json' };
// See ../fixtures/make-svm-references.py.
export { default as svmReferences } from '../fixtures/svm-references.json' with { type: 'json' };
// See ../fixtures/make-retrieval-references.py.
export { default as retrievalReferences } from '../fixtures/retrieval-references.json' with { type: 'json' };
// See ../fixtures/make-map-references.py.
export { default as mapReferences } from '../fixtures/map-references.json' with { type: 'json' };
