import { readFileSync, rmSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import * as tf from '@tensorflow/tfjs-core';
import {
  ColumnTransformer,
  FeatureUnion,
  FunctionTransformer,
  GridSearch,
  MLkNN,
  type Matrix,
  Pipeline,
  StandardScaler,
  crossValidate,
  loadModel,
  saveModel,
  setBackend,
} from 'ortholearn';
import { beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { errorWith } from '../support/matrices.ts';
import { scratchFolder } from '../support/scratch.ts';
import { Shifter } from '../support/steps.js';
import { ticketSearch } from '../support/ticket-search.js';
import { embed, embedNow, tags, tickets } from '../support/tickets.js';

const scratch = scratchFolder();
const texts = tickets.map(({ body }) => body);
const pipelineWith = (transform, rowWise = false) =>
  new Pipeline([
    [
      'features',
      new FeatureUnion([['embed', new FunctionTransformer({ transform, rowWise })]], { balance: true }),
    ],
    ['knn', new MLkNN({ k: 3 })],
  ]);

describe('a pipeline with an asynchronous step', () => {
  it('gives what the same step gives at once, and calls it once for a fit', async () => {
    const counted = vi.fn(embed);
    const [later, now] = [
      await pipelineWith(counted).fitAsync(texts, tags),
      pipelineWith(embedNow).fit(texts, tags),
    ];
    expect(counted).toHaveBeenCalledTimes(1);
    expect(
      await Promise.all([
        later.transformAsync(texts),
        later.predictAsync(texts),
        later.predictProbaAsync(texts),
      ]),
    ).toEqual([now.transform(texts), now.predict(texts), now.predictProba(texts)]);
  });

  it.each([embed, (rows) => embed(rows)])(
    'names the method to call in place of a synchronous one: %o',
    async (transform) => {
      const model = pipelineWith(transform);
      expect(() => model.fit(texts, tags)).toThrow(
        errorWith('CONTRACT_VIOLATION', /step 'embed'.*Call fitAsync/),
      );
      await model.fitAsync(texts, tags);
      for (const method of ['transform', 'predict', 'predictProba'])
        expect(() => model[method](texts)).toThrow(
          errorWith('CONTRACT_VIOLATION', new RegExp(`Call ${method}Async`)),
        );
    },
  );

  it("waits for a class's own methods, and for a search as its last step", async () => {
    class Slow extends Shifter {
      override fit(data) {
        return nextTurn().then(() => super.fit(data)) as never;
      }
      override transform(data) {
        return nextTurn().then(() => super.transform(data)) as never;
      }
    }
    const tuned = new GridSearch({ estimator: new MLkNN(), grid: { k: [3, 30] } });
    const model = await new Pipeline([
      ['slow', new Slow()],
      ['tuned', tuned],
    ]).fitAsync(embedNow(texts), tags);
    expect([model.steps.tuned.bestParams, await model.predictAsync(embedNow(texts))]).toEqual([
      { k: 3 },
      tags,
    ]);
  });

  it('keeps its earlier fit when a step rejects, and passes the error on as it is', async () => {
    const fault = new RangeError('The service is down.');
    const model = await pipelineWith((rows) =>
      rows.length > 9 ? embed(rows) : Promise.reject(fault),
    ).fitAsync(texts, tags);
    await expect(model.fitAsync(texts.slice(0, 9), tags.slice(0, 9))).rejects.toBe(fault);
    expect(await model.predictAsync(texts)).toEqual(tags);
  });
});

describe('a search over records with a row-wise function', () => {
  const log = scratch('embedded');
  const embedded = () => readFileSync(log, 'utf8').split('\n').slice(0, -1).sort();
  const metricsOf = ({ results }) => results.map(({ metrics, error }) => error ?? metrics);
  let expected;
  beforeAll(async () => {
    vi.stubEnv('EMBEDDING_LOG', log);
    expected = metricsOf(await ticketSearch({ rowWise: false }).fit(tickets, tags));
  });
  beforeEach(() => rmSync(log, { force: true }));

  it.each([1, 2])('embeds each text once, refit and scorers included, on %i threads', async (workers) => {
    const search = await ticketSearch({ workers }).fit(tickets, tags);
    expect([embedded(), metricsOf(search)]).toEqual([texts.toSorted(), expected]);
    await saveModel(search, scratch('search'));
    expect(await (await loadModel(scratch('search'))).predictAsync(tickets)).toEqual(tags);
  });

  it('embeds each text once within another search too', async () => {
    await crossValidate(ticketSearch(), tickets, tags, { cv: 2 });
    expect(embedded()).toEqual(texts.toSorted());
  });

  it('resumes from a checkpoint, unless a record has changed', async () => {
    const resumed: number[] = [];
    for (const records of [tickets, tickets, tickets.with(0, { ...tickets[0], opened: new Date(0) })]) {
      const onProgress = (progress) =>
        progress.completed === progress.total && resumed.push(progress.resumed);
      await ticketSearch({ checkpoint: scratch('checkpoint'), onProgress, refit: false }).fit(records, tags);
    }
    expect(resumed).toEqual([0, 12, 0]);
  });

  it('keeps no result past its end', async () => {
    const search = await ticketSearch().fit(tickets, tags);
    await search.predictAsync(tickets.slice(0, 2));
    expect(embedded()).toHaveLength(texts.length + 2);
  });

  it('computes again for rows that an earlier step has changed', async () => {
    const scores = async (rowWise) => {
      const cubes = new FunctionTransformer({ transform: (data: Matrix) => data.pow(3), rowWise });
      const estimator = new Pipeline([
        ['scale', new StandardScaler()],
        ['cubes', cubes],
        ['knn', new MLkNN({ weights: 'distance' })],
      ]);
      return (
        await crossValidate(estimator, embedNow(texts), tags, {
          scoring: (model, data) => model.transform(data).sum(),
        })
      ).metrics;
    };
    expect(await scores(true)).toEqual(await scores(false));
  });
});

describe('no tensor leaks through an asynchronous step', () => {
  let before;
  const asTensor = async (rows) => tf.tensor2d(await embed(rows));
  const expectNoLeak = () => expect(tf.memory().numTensors).toBe(before);
  beforeEach(async () => {
    await setBackend('tfjs:cpu');
    await setBackend('simd');
    before = tf.memory().numTensors;
  });

  it('that gives a tensor, views of tensors, or a tensor for each row', async () => {
    const asViews = async (rows) => ({ a: await asTensor(rows), b: await asTensor(rows) });
    const asRows = (rows) => Promise.all(rows.map((row) => asTensor([row])));
    for (const transform of [asTensor, asViews, asRows])
      expect(
        (await new GridSearch({ estimator: pipelineWith(transform, true), grid: {} }).fit(texts, tags))
          .bestScore,
      ).toBe(1);
    expectNoLeak();
  });

  it('whose result is refused, or whose neighbour throws', async () => {
    await expect(pipelineWith((rows) => asTensor(rows.slice(1))).fitAsync(texts, tags)).rejects.toThrow(
      /must give 48 rows/,
    );
    const fail = () => Promise.reject(new Error('down'));
    const both = new ColumnTransformer([
      ['good', new FunctionTransformer({ transform: asTensor }), 'body'],
      ['bad', new FunctionTransformer({ transform: fail }), 'body'],
    ]);
    await expect(both.fitTransformAsync(tickets)).rejects.toThrow('down');
    expectNoLeak();
  });

  it('that a synchronous method has started', async () => {
    let result;
    expect(() => pipelineWith((rows) => (result = asTensor(rows))).fit(texts, tags)).toThrow(/fitAsync/);
    await Promise.resolve(result);
    expectNoLeak();
  });

  it('that is under way when its search is aborted', async () => {
    const stop = new AbortController();
    const transform = async (rows) => {
      const tensor = await asTensor(rows);
      stop.abort();
      await nextTurn();
      return tensor;
    };
    const search = new GridSearch({ estimator: pipelineWith(transform), grid: {}, signal: stop.signal });
    await expect(search.fit(texts, tags)).rejects.toMatchObject({ code: 'ABORTED' });
    expectNoLeak();
  });
});

it('an abort ends a search whose step never answers', async () => {
  const stop = new AbortController();
  const estimator = pipelineWith(() => new Promise(() => stop.abort()));
  await expect(crossValidate(estimator, texts, tags, { signal: stop.signal })).rejects.toMatchObject({
    code: 'ABORTED',
  });
});

it('a list of promises is refused, with the cure', async () => {
  const pipeline = pipelineWith((rows) => rows.map(async (text) => (await embed([text]))[0]));
  await expect(pipeline.fitAsync(texts, tags)).rejects.toThrow(/promise at row 0.*Promise\.all/);
});

it('one record or string in place of a list is refused, with the cure', async () => {
  const search = await ticketSearch().fit(tickets, tags);
  await expect(search.predictAsync(tickets[0] as never)).rejects.toThrow(/one object.*\[item\]/);
  expect(() =>
    pipelineWith(embedNow)
      .fit(texts, tags)
      .predict(texts[0] as never),
  ).toThrow(/one string.*\[item\]/);
});

it('a search whose scorer is written in place is saved, and predicts when loaded', async () => {
  const X = embedNow(texts);
  const search = await new GridSearch({
    estimator: new MLkNN(),
    grid: { k: [3, 5] },
    scoring: (model) => model.getParams().k,
  }).fit(X, tags);
  await saveModel(search, scratch('scorer.model'));
  const loaded = await loadModel<typeof search>(scratch('scorer.model'));
  expect([loaded.bestParams, loaded.predict(X)]).toEqual([{ k: 5 }, search.predict(X)]);
  await expect(loaded.fit(X, tags)).rejects.toThrow(/not saved with the search/);
  await loaded.setParams({ scoring: (model) => -model.getParams().k }).fit(X, tags);
  expect(loaded.bestParams).toEqual({ k: 3 });
});
