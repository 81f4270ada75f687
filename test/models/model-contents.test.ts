// Holds the table of docs/shipping.md, which says what each kind of model holds, to the saved files.
import { readFileSync, writeFileSync } from 'node:fs';
import * as ortholearn from 'ortholearn';
import { describe, expect, it } from 'vitest';
import { ESTIMATORS } from '../support/estimators.js';
import { countRows, numbersInModel, numbersInText, parseModelFile } from '../support/file-contents.js';
import { denseRows, sparseRows } from '../support/planted-rows.js';
import { ROOT, cli } from '../support/processes.ts';
import { scratchFolder, warningsOf } from '../support/scratch.ts';
import { sparseOf } from '../support/sparse-rows.js';

const { AutoClassifier, Concatenator, GridSearch, KNeighborsClassifier } = ortholearn;
const { LogisticRegression, Nystroem, Pipeline, RecordEncoder, RidgeClassifier } = ortholearn;
const { StandardScaler, TfidfVectorizer, loadModel, modelToBytes } = ortholearn;
const scratch = scratchFolder();

const section = readFileSync(`${ROOT}/docs/shipping.md`, 'utf8')
  .split(/^## /m)
  .find((text) => text.startsWith('What a model holds')) as string;
/** Each estimator of the table, with the options that its line names and what the line says of rows. */
const CLAIMS = section
  .split('\n')
  .filter((line) => line.startsWith('| `'))
  .flatMap((line) => {
    const [, steps, claim] = line.split('|').map((cell) => cell.trim());
    const kernels = steps.match(/(?<=`')\w+(?='`)/g)?.map((kernel) => ({ kernel })) ?? [undefined];
    const names = steps.match(/(?<=`)[A-Z]\w+(?=`)/g) ?? [];
    const variants: (object | undefined)[] = steps.includes('`compact: true`')
      ? [{ compact: true }]
      : kernels;
    return names.flatMap((name) => variants.map((options) => ({ name, options, claim })));
  });

const classesFor = (rows) => rows.map((_, row) => 'abc'[row % 3]);
const SHAPES = {
  long: { rows: denseRows(30, 12), other: denseRows(30, 12, 2), form: (rows) => rows },
  wide: { rows: denseRows(18, 24), other: denseRows(18, 24, 2), form: (rows) => rows },
  sparse: { rows: sparseRows(24, 150), other: sparseRows(24, 150, 2), form: sparseOf },
};
const ITEMS = {
  RecordEncoder: (values) => ({ values, kind: 'one kind' }),
  TfidfVectorizer: (row) => row.join(' '),
};

/** The file of a model that is fitted on planted rows, and how many of those it holds. */
async function fitAndCount(model, { rows, other, form }, name = '') {
  const { takesViews } = ESTIMATORS.find((each) => each.name === name) ?? {};
  const X = takesViews
    ? { left: form(rows), right: form(other) }
    : name in ITEMS
      ? rows.map(ITEMS[name])
      : form(rows);
  const classes = classesFor(rows);
  const labels = /MLkNN|AutoSearch/.test(name) ? classes.map((tag) => [tag]) : classes;
  await warningsOf(() => model.fit(X, /Procrustes|Regressor/.test(name) ? other : labels));
  const runs = numbersInModel(modelToBytes(model));
  // Its vote sees the rows with a projection's features beside them.
  const seen = name === 'AutoSearch' ? model.transform(X).to2DArray() : rows;
  // It keeps counts by their logarithm.
  const damped =
    name === 'AutoClassifier'
      ? countRows(
          runs,
          rows.map((row) => row.map(Math.log1p)),
        )
      : 0;
  const sortedColumn = rows.map(([first]) => first).sort((a, b) => a - b);
  return { rows: Math.max(damped, countRows(runs, seen)), columns: countRows(runs, [sortedColumn]) };
}

const withRows = () => ({ transformer: new Nystroem(), classifier: new KNeighborsClassifier() });
const withoutRows = () => ({ transformer: new StandardScaler(), classifier: new LogisticRegression() });
const COMPOSITES = {
  Augmenter: ({ transformer }) => ({ transformer }),
  ColumnTransformer: ({ transformer }) => [['all', transformer, [...Array(12).keys()]]],
  FeatureUnion: ({ transformer }) => [['only', transformer]],
  GridSearch: ({ classifier }) => ({ estimator: classifier, grid: {}, cv: 2 }),
  Pipeline: ({ classifier }) => [
    ['scale', new StandardScaler()],
    ['last', classifier],
  ],
  StackingClassifier: ({ classifier }) => [['only', classifier]],
  RandomSearch: ({ classifier }) => ({
    estimator: new Pipeline([['last', classifier]]),
    grid: { last: [classifier] },
    nIter: 1,
    cv: 2,
  }),
};

describe('the table of what a model holds', () => {
  const claiming = (...claims) => CLAIMS.filter(({ claim }) => claims.includes(claim));
  const make = (name, options) =>
    options ? new ortholearn[name](options) : ESTIMATORS.find((each) => each.name === name)?.make();

  it('has every exported estimator, with a claim that is tested here', () => {
    const tested = claiming(
      'yes',
      'no',
      'by column',
      'if it chooses a kernel',
      "its steps'",
      "its model's",
    ).map(({ name }) => name);
    expect([...new Set(tested)].sort()).toEqual(ESTIMATORS.map(({ name }) => name).sort());
    expect(tested).toHaveLength(CLAIMS.length);
  });

  describe.each(Object.entries(SHAPES))('on %s data', (shapeName, shape) => {
    it.each(claiming('yes'))('the file of $name ($options) has the rows', async ({ name, options }) => {
      expect((await fitAndCount(make(name, options), shape, name)).rows).toBe(shape.rows.length);
    });

    it.each(claiming('no', 'by column'))(
      'the file of $name ($options) has no row',
      async ({ name, options, claim }) => {
        const found = await fitAndCount(make(name, options), shape, name);
        expect(found.rows).toBe(0);
        // A sorted column that is nearly all zeros is too plain to recognise.
        expect(found.columns > 0 && shapeName !== 'sparse').toBe(
          claim === 'by column' && shapeName !== 'sparse',
        );
      },
    );
  });

  it.each(claiming('if it chooses a kernel'))(
    'the file of $name has the rows if it chose a kernel',
    ({ name }) => {
      const rows = denseRows(120, 12);
      // Only a kernel can tell the rows near the middle from those around them.
      const distances = rows.map((row) => Math.hypot(...row.map((value) => value - 17)));
      const median = distances.toSorted((a, b) => a - b)[60];
      const model = make(name, undefined).fit(
        rows,
        distances.map((distance) => distance < median),
      );
      expect(model.settings.kernel).toBe('rbf');
      expect(countRows(numbersInModel(modelToBytes(model)), rows)).toBe(rows.length);
    },
  );

  it.each(claiming("its steps'"))(
    'the file of $name has rows only if a step keeps them',
    async ({ name }) => {
      const count = async (steps) =>
        (await fitAndCount(new ortholearn[name](COMPOSITES[name](steps)), SHAPES.long)).rows;
      expect([await count(withRows()), await count(withoutRows())]).toEqual([30, 0]);
    },
  );

  it.each([
    ['MljsClassifier', 30],
    ['TfjsClassifier', 0],
  ])(
    "the file of %s has what its model saves: ml-knn's rows, or a network's weights",
    async (name, count) => {
      expect(claiming("its model's").map((each) => each.name)).toContain(name);
      expect((await fitAndCount(make(name, undefined), SHAPES.long)).rows).toBe(count);
    },
  );
});

describe('what is not needed is not saved', () => {
  it('a search leaves out the fit that a step of its grid came with', async () => {
    const { other } = SHAPES.long;
    const used = new Nystroem().fit(other);
    const estimator = new Pipeline([
      ['map', new StandardScaler()],
      ['last', new LogisticRegression()],
    ]);
    for (const grid of [{ map: [used] }, [{ map: [used] }]]) {
      const search = await new GridSearch({ estimator, grid, cv: 2 }).fit(
        SHAPES.long.rows,
        classesFor(other),
      );
      expect(countRows(numbersInModel(modelToBytes(search)), other)).toBe(0);
    }
    expect(countRows(numbersInModel(modelToBytes(used)), other)).toBe(30);
  });

  it('AutoClassifier keeps no landmark when no member compares rows', async () => {
    const rows = denseRows(60, 60);
    const model = new AutoClassifier().fit(
      rows,
      rows.map((_, row) => 'ab'[row % 2]),
    );
    const kernels = model.members.filter(({ name, weight }) => /rbf|laplacian/.test(name) && weight > 0);
    expect(kernels).toEqual([]);
    const file = modelToBytes(model);
    expect(countRows(numbersInModel(file), rows)).toBe(0);
    expect((await ortholearn.modelFromBytes(file)).predictProba(rows)).toEqual(model.predictProba(rows));
  });

  it.each(Object.entries(SHAPES))(
    'a compact AutoClassifier has no step that holds rows or their labels, on %s data',
    (_, { rows, form }) => {
      // Four classes bring in the members that read the blend's scores.
      const classes = rows.map((_, row) => 'abcd'[row % 4]);
      const model = new AutoClassifier({ compact: true }).fit(form(rows), classes);
      const file = modelToBytes(model);
      expect(model.members.filter(({ name }) => /rbf|laplacian|vote|forest/.test(name))).toEqual([]);
      expect(parseModelFile(file).text).not.toMatch(/Vote|ExtraTrees|QuantileTransformer/);
      const damped = rows.map((row) => row.map(Math.log1p));
      expect(countRows(numbersInModel(file), [...rows, ...damped])).toBe(0);
    },
  );

  it('a checkpoint has no row, even of a model that keeps them', async () => {
    const { rows } = SHAPES.long;
    const checkpoint = scratch('search.checkpoint');
    await new GridSearch({ estimator: new KNeighborsClassifier(), grid: { k: [1, 3] }, checkpoint }).fit(
      rows,
      classesFor(rows),
    );
    const text = readFileSync(checkpoint, 'utf8');
    expect(text).toContain('"scores"');
    expect(countRows([numbersInText(text)], rows)).toBe(0);
    expect(countRows([numbersInText(JSON.stringify(rows))], rows)).toBe(30);
  });
});

describe('a linear model', () => {
  it.each([
    ['RidgeClassifier', () => new RidgeClassifier()],
    ['LogisticRegression', () => new LogisticRegression()],
  ])('%s has the same size for any number of rows', (_, make) => {
    const sizes = [9, 30, 120].flatMap((count) =>
      [denseRows(count, 60), sparseOf(sparseRows(count, 60))].map(
        (X) => parseModelFile(modelToBytes(make().fit(X, classesFor(Array(count).fill(0))))).arrayBytes,
      ),
    );
    expect(new Set(sizes).size).toBe(1);
  });

  it('has no row of any view', () => {
    const { rows, other } = SHAPES.wide;
    const model = new Pipeline([
      ['join', new Concatenator()],
      ['ridge', new RidgeClassifier()],
    ]).fit({ rows, other }, classesFor(rows));
    expect(countRows(numbersInModel(modelToBytes(model)), [...rows, ...other])).toBe(0);
  });

  it.each([
    ['dense', denseRows(12, 20)],
    ['sparse', sparseRows(90, 400)],
  ])(
    'of %s rows from release 6f0c3ac predicts as it did, and is saved again without them',
    async (form, rows) => {
      const stem = `${ROOT}/test/fixtures/models/6f0c3ac/ridge-${form}`;
      const { predicted, probabilities } = JSON.parse(readFileSync(`${stem}.json`, 'utf8'));
      const [before, loaded] = [readFileSync(`${stem}.safetensors`), await loadModel(`${stem}.safetensors`)];
      const after = Buffer.from(modelToBytes(loaded));
      expect(loaded.predictProba(rows).to2DArray()).toEqual(probabilities);
      expect(countRows(numbersInModel(before), rows)).toBeGreaterThan(0.9 * rows.length);
      expect(countRows(numbersInModel(after), rows)).toBe(0);
      expect([before, after].map((file) => file.includes('kernel.landmarks'))).toEqual([true, false]);

      const refitted = new RidgeClassifier({ ridge: 2 }).fit(rows, classesFor(rows));
      for (const model of [await ortholearn.modelFromBytes(after), refitted]) {
        expect(model.predict(rows)).toEqual(predicted);
        expect(model.predictProba(rows).to2DArray()).toEqual(
          probabilities.map((row) => row.map((value) => expect.closeTo(value, 11))),
        );
      }
    },
  );
});

describe('a model of texts and records', () => {
  const bodies = ['Zorblat paid 4417123456 twice', 'I paid twice', 'I cannot log in', 'cannot log in today'];
  const records = Array.from({ length: 24 }, (_, row) => ({
    id: `ticket-x${row}x`,
    body: bodies[row === 0 ? 0 : 1 + (row % 3)],
    plan: row === 0 ? 'quuxplan' : ['free', 'pro'][row % 2],
    note: 'unusedvalue',
    team: row % 3 === 0 ? 'billing' : 'login',
  }));
  const headerOf = (model) => parseModelFile(modelToBytes(model)).text;
  const expectTermsOnly = (header) => {
    for (const kept of ['zorblat', '4417123456', 'zorblat paid', 'orbla', 'quuxplan'])
      expect(header).toContain(`"${kept}\\"`);
    expect(header).not.toMatch(/zorblat paid 4417|ticket-x|unusedvalue/i);
  };

  it('has the words, pairs, characters and categories of a single record, but no unused value', () => {
    expectTermsOnly(headerOf(new RecordEncoder({ text: ['body'], ignore: ['note', 'team'] }).fit(records)));
  });

  it('has the same from the command line, and no rows if it is linear', async () => {
    writeFileSync(scratch('tickets.json'), JSON.stringify(records));
    for (const method of ['logistic', 'ridge']) {
      const out = scratch(`${method}.model`);
      await cli(
        'fit',
        scratch('tickets.json'),
        '--target',
        'team',
        '--text',
        'body',
        '--ignore',
        'note',
        '--method',
        method,
        '--out',
        out,
      );
      const { text, metadata, arrays } = parseModelFile(readFileSync(out));
      expectTermsOnly(text);
      expect(metadata.model).not.toContain('"rbf"');
      expect(
        Object.values<{ shape: number[] }>(arrays).filter(({ shape }) => [24, 25].includes(shape[0])),
      ).toEqual([]);
    }
  });

  it('leaves out the terms of a single text with minCount', () => {
    const header = headerOf(new TfidfVectorizer({ minCount: 2 }).fit(bodies));
    expect(header).toContain('paid');
    expect(header).not.toMatch(/zorblat|4417123456/);
  });

  it('gives the same weight to the words that only one text has, which ties them together', () => {
    const words = new TfidfVectorizer().fit(bodies);
    const model = new RidgeClassifier({ ridge: 1 }).fit(words.transform(bodies), ['a', 'a', 'b', 'b']);
    const { values } = parseModelFile(modelToBytes(model)).arrays['model.weights'];
    const weightOf = (word) => values[2 * words.vocabulary.indexOf(word)];
    expect(words.vocabulary.filter((word) => weightOf(word) === weightOf('zorblat'))).toEqual([
      '4417123456',
      'zorblat',
    ]);
  });
});
