// The mljs classifiers and a distance, registered as a user's module would for saving and for workers.
import { DecisionTreeClassifier } from 'ml-cart';
import FNN from 'ml-fnn';
import KNN from 'ml-knn';
import LogisticRegression from 'ml-logistic-regression';
import { GaussianNB, MultinomialNB } from 'ml-naivebayes';
import { RandomForestClassifier } from 'ml-random-forest';
import SVM from 'ml-svm';
import { register } from 'ortholearn';

/** It looks at the first column alone, so that its neighbours are not the Euclidean ones. */
export const firstColumnDistance = (a, b) => Math.abs(a[0] - b[0]);

export const CLASSIFIERS = {
  knn: { classifier: KNN, options: { k: 3 } },
  knnWithDistance: { classifier: KNN, options: { k: 3, distance: firstColumnDistance } },
  tree: { classifier: DecisionTreeClassifier, options: { maxDepth: 4 } },
  forest: { classifier: RandomForestClassifier, options: { nEstimators: 5, noOOB: true } },
  network: { classifier: FNN, options: { iterations: 100 } },
  gaussianBayes: { classifier: GaussianNB },
  multinomialBayes: { classifier: MultinomialNB },
  logistic: { classifier: LogisticRegression, options: { numSteps: 200, learningRate: 5e-3 } },
  svm: { classifier: SVM, options: { C: 1, tol: 0.01 } },
};

for (const { classifier } of Object.values(CLASSIFIERS)) register(classifier, { module: import.meta.url });
register(firstColumnDistance, { module: import.meta.url });

/** Overlapping classes of positive numbers, each high in a column of its own. The columns differ in scale. */
export function sampleRows(rows, classes, phase = 0) {
  const y = Array.from({ length: rows }, (_, row) => row % classes);
  const noise = (row, column) => 1.5 * Math.sin(phase + 12.9 * row * (column + 1) + row * row);
  const X = y.map((label, row) =>
    [0, 1, 2].map((column) => (column + 1) * (2 + (column === label ? 2.5 : 0) + noise(row, column))),
  );
  return { X, y };
}
