import {
  type Label,
  type Step,
  cloneStep,
  fitStep,
  hasMethod,
  isStep,
  predictWith,
  readData,
  readTarget,
  requireClasses,
  runNow,
  show,
} from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';

export interface MljsTrainable {
  train(rows: readonly ArrayLike<number>[], labels: ArrayLike<Label>): void;
  predict(rows: readonly ArrayLike<number>[]): Label[];
}

/**
 * Makes an mljs class of one of our classifiers, for ml-cross-validation. The class's options are the
 * estimator's parameters, and it trains on lists of rows.
 *
 * @example
 * const Knn = toMljs(new KNeighborsClassifier());
 * const knn = new Knn({ k: 1 });
 * knn.train([[0], [10]], ['low', 'high']);
 * knn.predict([[2]]); // ['low']
 */
export function toMljs(estimator: Step): new (params?: object) => MljsTrainable {
  if (!isStep(estimator) || !hasMethod(estimator, 'predict')) {
    throw new OrtholearnError(
      'INVALID_INPUT',
      `toMljs takes an estimator that can predict, but got ${show(estimator)}.`,
    );
  }
  const template = cloneStep(estimator);
  return class implements MljsTrainable {
    #model = cloneStep(template);

    constructor(params: object = {}) {
      this.#model.setParams(params as never);
    }

    train(rows: readonly ArrayLike<number>[], labels: ArrayLike<Label>): void {
      const [X, Y] = [readData(rows, { acceptsMissing: true }), requireClasses('toMljs', readTarget(labels))];
      this.#model = runNow(fitStep(this.#model, X, Y), 'fitAsync');
    }

    predict(rows: readonly ArrayLike<number>[]): Label[] {
      const X = readData(rows, { acceptsMissing: true });
      return [...requireClasses('toMljs', runNow(predictWith(this.#model, X), 'predictAsync'))];
    }
  };
}
