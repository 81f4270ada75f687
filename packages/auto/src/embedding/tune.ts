// Chooses the features, the directions, the ridge and the length of the refinement, one after the other.
import { reportShare } from '@ortholearn/core';
import { type DenseMatrix, multiply } from '@ortholearn/linalg';
import { CONTRASTIVE_BATCH, contrastiveDescent } from '@ortholearn/solvers';
import { type Directions, directionsIn } from './directions.ts';
import type { Goal } from './examples.ts';
import { type FeatureChoice, featuresOf, fitFeatures, mayNeedStandardising } from './features.ts';
import { type Fold, type Retrieval, isBetter, meanOf, retrievalBy } from './held-out.ts';
import { type Space, coordinatesOf, spaceOf } from './space.ts';

export interface Choice {
  features: FeatureChoice;
  directions: Directions;
  ridge: number;
  steps: number;
}

/** A fold's rows in the space of its training rows. */
type Placed = Record<keyof Fold, DenseMatrix> & { space: Space };

interface Trial extends Choice, Retrieval {
  /** These have one item for each fold. */
  placed: Placed[];
  weights: DenseMatrix[];
}

const RIDGES = [1e-4, 3e-4, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100];
const FIRST_RIDGE = { rows: 0.1, ids: 0.3 };
const GAMMAS = [0.5, 1.5, 5, 15];
/** A kernel has a third of the rows as landmarks, within these bounds. Its gamma is chosen with fewer. */
const [LEAST_LANDMARKS, MOST_LANDMARKS, TRIAL_LANDMARKS] = [800, 1200, 200];
/** The refinement is scored after each stage. It may take about so many passes over the rows. */
const [STAGE_STEPS, LEAST_STAGES, PASSES] = [20, 4, 12];
/** For ids, anything but the plain linear map must win by this many standard errors, since it risks more on new ones. */
const ERRORS_FOR_IDS = 2;

export const UNTUNED: Choice = { features: { standardised: false }, directions: 'lda', ridge: 1, steps: 0 };

export class Tuner {
  readonly #folds: readonly Fold[];
  readonly #goal: Goal;

  constructor(folds: readonly Fold[], goal: Goal) {
    this.#folds = folds;
    this.#goal = goal;
  }

  choose(mayUseKernel: boolean): Choice & Retrieval {
    const scalings = mayNeedStandardising(this.#folds[0].train.X) ? [false, true] : [false];
    const linear = this.#bestOf(scalings.map((standardised) => this.#bestStart({ standardised })));
    reportShare(0.1);
    const curved = mayUseKernel ? this.#withKernel(scalings, linear) : undefined;
    reportShare(0.55);
    return curved ? this.#bestOf([this.#refined(linear, curved), curved]) : this.#refined(linear);
  }

  /** Gives nothing where a kernel has no room for the width, or shows no promise. */
  #withKernel(scalings: readonly boolean[], linear: Trial): Trial | undefined {
    const rows = Math.min(...this.#folds.map(({ train }) => train.X.rows));
    const landmarks = Math.min(MOST_LANDMARKS, Math.max(LEAST_LANDMARKS, Math.floor(rows / 3)));
    if (Math.min(rows, landmarks) < this.#goal.width || meanOf(linear.merits) === 1) return undefined;
    const rough = this.#bestOf(scalings.map((standardised) => this.#roughKernel(standardised)));
    if (this.#goal.isIds && !isBetter(rough, linear)) return undefined;
    const { standardised, kernel } = rough.features;
    return this.#refined(this.#bestStart({ standardised, kernel: kernel && { ...kernel, landmarks } }));
  }

  /** An earlier trial stays unless a later one beats it. */
  #bestOf(trials: readonly Trial[]): Trial {
    const errors = this.#goal.isIds ? ERRORS_FOR_IDS : 0;
    return trials.reduce((best, trial) => (isBetter(trial, best, errors) ? trial : best));
  }

  #place(features: FeatureChoice): Placed[] {
    return this.#folds.map(({ train, test }) => {
      const map = fitFeatures(train, features, this.#goal);
      const ofTrain = featuresOf(map, train.X);
      const space = spaceOf(ofTrain, train.labels, this.#goal.width);
      return {
        space,
        train: coordinatesOf(space, ofTrain),
        test: coordinatesOf(space, featuresOf(map, test.X)),
      };
    });
  }

  #scored(trial: Omit<Trial, keyof Retrieval>): Trial {
    const { placed, weights } = trial;
    return {
      ...trial,
      ...retrievalBy(this.#folds, this.#goal, (fold, side) => multiply(placed[fold][side], weights[fold])),
    };
  }

  #try(
    { features, placed }: Pick<Trial, 'features' | 'placed'>,
    directions: Directions,
    ridge: number,
  ): Trial {
    const weights = placed.map(({ space }) => directionsIn(space, directions, ridge, this.#goal.width));
    return this.#scored({ features, placed, directions, ridge, steps: 0, weights });
  }

  #firstTrial(features: FeatureChoice): Trial {
    const inSpace = { features, placed: this.#place(features) };
    return this.#goal.isIds
      ? this.#try(inSpace, 'lda', FIRST_RIDGE.ids)
      : this.#try(inSpace, 'cca', FIRST_RIDGE.rows);
  }

  /** Walks along the ridges for as long as that helps, in long strides and then in a short one. */
  #withBestRidge(first: Trial): Trial {
    let best = first;
    const tried = new Set([first.ridge]);
    for (const stride of [-2, 2, -1, 1]) {
      for (;;) {
        const ridge: number | undefined = RIDGES[RIDGES.indexOf(best.ridge) + stride];
        if (ridge === undefined || tried.has(ridge)) break;
        tried.add(ridge);
        const trial = this.#try(best, best.directions, ridge);
        // The ridge is also the noise that keeps the refinement from overfitting, so a smaller one must win clearly.
        if (isBetter(trial, best, stride < 0 && !this.#goal.isIds ? 1 : 0)) best = trial;
      }
    }
    return best;
  }

  /** The ridge is found with directions that are quick to compute, and serves the others too. */
  #bestStart(features: FeatureChoice): Trial {
    const tuned = this.#withBestRidge(this.#firstTrial(features));
    const at = (directions: Directions): Trial => this.#try(tuned, directions, tuned.ridge);
    return this.#bestOf(
      this.#goal.isIds ? [tuned, at('cca'), at('pca')] : [at('occa'), tuned, at('lda'), at('pca')],
    );
  }

  #roughKernel(standardised: boolean): Trial {
    let best: Trial | undefined;
    for (const gamma of GAMMAS) {
      const trial = this.#firstTrial({ standardised, kernel: { gamma, landmarks: TRIAL_LANDMARKS } });
      if (best && !isBetter(trial, best)) break;
      best = trial;
    }
    return best as Trial;
  }

  /** It stops when two stages in a row have not helped, or when gains like the last could not catch up with the rival. */
  #refined(start: Trial, rival?: Trial): Trial {
    const descents = start.placed.map(({ space: { variances }, train: rows }, fold) => {
      const { labels } = this.#folds[fold].train;
      return contrastiveDescent(
        { rows, variances, labels, ridge: start.ridge, seed: this.#goal.seed },
        start.weights[fold],
      );
    });
    const stages = Math.max(
      LEAST_STAGES,
      (PASSES * start.placed[0].train.rows) / CONTRASTIVE_BATCH / STAGE_STEPS,
    );
    let best = start;
    for (let stage = 1; stage <= stages && stage <= best.steps / STAGE_STEPS + 2; stage++) {
      const weights = descents.map((descend) => descend(STAGE_STEPS));
      const [before, trial] = [
        meanOf(best.merits),
        this.#scored({ ...start, steps: stage * STAGE_STEPS, weights }),
      ];
      if (isBetter(trial, best)) best = trial;
      const reach = before + (meanOf(best.merits) - before) * (stages - stage + 1);
      if (rival && stage > 1 && reach < meanOf(rival.merits)) break;
    }
    return this.#bestOf([start, best]);
  }
}
