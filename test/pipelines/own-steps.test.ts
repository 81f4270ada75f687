// How a pipeline treats steps that users write, from scratch or as subclasses.
import {
  Augmenter,
  GridSearch,
  MLkNN,
  OCCA,
  PCA,
  Pipeline,
  loadModel,
  register,
  saveModel,
} from 'ortholearn';
import { describe, expect, it } from 'vitest';
import { dataFor } from '../support/estimators.js';
import { errorWith, expectClose } from '../support/matrices.ts';
import { scratchFolder, warningsOf } from '../support/scratch.ts';
import { Shifter } from '../support/steps.js';

const scratch = scratchFolder();
const { X, Y } = dataFor({});
const before = (step, last: unknown = new MLkNN({ k: 3 })) =>
  new Pipeline([
    ['own', step],
    ['last', last as MLkNN],
  ]);

describe("a change to a user's step", () => {
  it.each([
    ['through the pipeline', before(new Shifter()), (model) => model.setParams({ own__factor: 5 })],
    ['on the step itself', before(new Shifter()), (model) => model.steps.own.setParams({ factor: 5 })],
    [
      'within an Augmenter',
      before(new Augmenter({ transformer: new Shifter() })),
      (model) => model.setParams({ own__transformer__factor: 5 }),
    ],
    [
      'to a list, on the step itself',
      before(new Shifter({ factor: [1] } as never)),
      (model) => model.steps.own.setParams({ factor: [5] }),
    ],
    [
      'as the last transformer',
      before(new PCA(), new Shifter()),
      (model) => model.setParams({ last__factor: 5 }),
    ],
  ])('%s discards the fit', (_, model, change) => {
    change(model.fit(X, Y));
    expect(() => model.transform(X)).toThrow(errorWith('NOT_FITTED'));
    expect(model.fit(X, Y).transform(X).rows).toBe(24);
  });

  it('to the value it had keeps the fit', () => {
    expect(before(new Shifter()).fit(X, Y).setParams({ own__factor: 1 }).predict(X).rows).toBe(24);
  });

  it('that is the final classifier keeps the fit, with a warning', async () => {
    class Cutoff extends Shifter {
      predict(data) {
        return data.getColumn(0).map((value) => Number(value > this.factor));
      }
    }
    const model = new Pipeline([['own', new Cutoff()]]).fit(X, Y);
    expect(await warningsOf(() => model.setParams({ own__factor: 99 }))).toEqual(['ORTHOLEARN_STALE_FIT']);
    expect(model.predict(X)).toEqual(Array(24).fill(0));
  });
});

describe("a step's own fitTransform", () => {
  /** Marks its training rows with 1, and all other rows with 0. */
  class Marker extends Shifter {
    fitTransform(data) {
      return data.to2DArray().map(() => [1]);
    }
    override transform(data) {
      return data.to2DArray().map(() => [0]);
    }
  }
  /** Gives the mean of the last training column, for every row. */
  class Witness extends Shifter {
    override transform(data) {
      return data.to2DArray().map(() => [this.getState().at(-1)]);
    }
  }
  const forms = {
    alone: new Marker(),
    'at the end of a nested pipeline': new Pipeline([['marker', new Marker()]]),
    'in an Augmenter': new Augmenter({ transformer: new Marker() }),
  };

  it.each(Object.entries(forms))('feeds the next step, %s, in a search too', async (_, step) => {
    const estimator = before(step, new Witness());
    expect(estimator.fit(X, Y).transform(X).get(0, 0)).toBe(1);
    const scoring = {
      name: 'seen',
      greaterIsBetter: true,
      score: (model, data) => model.transform(data).get(0, 0),
    };
    const search = await new GridSearch({ estimator, grid: {}, scoring, cv: 2 }).fit(X, Y);
    expect([search.bestScore, search.transform(X).get(0, 0)]).toEqual([1, 1]);
  });

  it("is the pipeline's, and is not used on later rows", () => {
    const model = new Pipeline([['marker', new Marker()]]);
    expect([model.fitTransform(X).sum(), model.transform(X).sum()]).toEqual([24, 0]);
  });
});

it('a classifier that nothing asks is warned of', async () => {
  const full = before(new PCA());
  for (const step of [full, new Pipeline([['inner', full]]), new Augmenter({ transformer: full })])
    expect(await warningsOf(() => before(step).fit(X, Y))).toEqual(['ORTHOLEARN_CLASSIFIER_IGNORED']);
  expect(await warningsOf(() => before(new PCA(), full).fit(X, Y))).toEqual([]);
});

describe("a subclass's own option", () => {
  const scaled = (model, data, gain) => OCCA.prototype.transform.call(model, data).mul(gain);

  class AsField extends OCCA {
    gain;
    constructor({ gain = 1, ...options } = {}) {
      super(options);
      this.gain = gain;
    }
    override transform(data) {
      return scaled(this, data, this.gain);
    }
  }
  class InParams extends OCCA {
    #gain;
    constructor({ gain = 1, ...options } = {}) {
      super(options);
      this.#gain = gain;
    }
    override getParams() {
      return { ...super.getParams(), gain: this.#gain };
    }
    override transform(data) {
      return scaled(this, data, this.#gain);
    }
  }

  it.each([AsField, InParams])('survives cloning and saving: %o', async (Subclass) => {
    const expected = new OCCA({ ridge: 1 }).fitTransform(X, Y).mul(3);
    const model = new Pipeline([['own', new Subclass({ gain: 3, ridge: 1 } as never)]]).fit(X, Y);
    expectClose(model.clone().fitTransform(X, Y), expected);
    register(Subclass);
    await saveModel(model, scratch('subclass'));
    expectClose((await loadModel(scratch('subclass'))).transform(X), expected);
  });

  it('is warned of if it cannot be found', async () => {
    class Hidden extends OCCA {
      #gain;
      constructor({ gain = 1 } = {}) {
        super();
        this.#gain = gain;
      }
      override transform(data) {
        return scaled(this, data, this.#gain);
      }
    }
    expect(await warningsOf(() => new Hidden({ gain: 3 }).clone())).toEqual(['ORTHOLEARN_OPTION_LOST']);
  });

  it('is warned of if saving would change it', async () => {
    class Positional extends OCCA {
      gain;
      constructor(options?, gain = 1) {
        super(options);
        this.gain = gain;
      }
    }
    register(Positional);
    const save = (gain) => warningsOf(() => saveModel(new Positional({}, gain), scratch('positional')));
    expect([await save(1), await save(3)]).toEqual([[], ['ORTHOLEARN_OPTION_LOST']]);
  });

  it('of a pipeline survives cloning', () => {
    class Named extends Pipeline {
      name;
      constructor(steps, name = '') {
        super(steps);
        this.name = name;
      }
    }
    expect(new Named([['pca', new PCA()]], 'mine').clone().name).toBe('mine');
  });

  it('does not undo a later change to one of ours', () => {
    class Ridged extends OCCA {
      constructor() {
        super({ ridge: 1 });
      }
    }
    expect(new Ridged().setParams({ ridge: 3 }).clone().getParams().ridge).toBe(3);
  });
});
