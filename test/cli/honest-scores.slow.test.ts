// Each trap is planted, so what new rows would score is known by construction.
import { readFileSync, writeFileSync } from 'node:fs';
import { Random } from '@ortholearn/linalg';
import { parse } from 'csv-parse/sync';
import { parseHTML } from 'linkedom';
import {
  AutoClassifier,
  Pipeline,
  RecordEncoder,
  accuracy,
  f1Score,
  loadModel,
  rocAuc,
  saveModel,
  savedSchema,
} from 'ortholearn';
import { describe, expect, it } from 'vitest';
import { cli, cliJson, startCli } from '../support/processes.ts';
import { dataPath, describeWithData } from '../support/requirements.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const model = scratch('model');
const random = new Random(7);
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const normals = (count) => times(count, () => Number(random.normal().toFixed(3)));
const coin = () => (random.integer(2) ? 'yes' : 'no');
const saved = (name, rows) => (writeFileSync(scratch(name), rows.join('\n')), scratch(name));
const config = (name, json) => ['--config', saved(name, [JSON.stringify(json)])];
const FIT = ['--out', model, '--workers', '1'];
const fit = (file, ...flags) => cli('fit', file, '--target', 'y', ...FIT, ...flags);
const fitJson = (file, ...flags) => cliJson('fit', file, '--target', 'y', ...FIT, ...flags);
const csvIn = (name) => parse(readFileSync(scratch(name)), { columns: true });
const refusal = async (...flags) => {
  const { code, stderr } = await startCli(...flags).ended;
  expect(code).toBe(2);
  return stderr;
};

function textsOf(selector) {
  const { document } = parseHTML(readFileSync(scratch('report.html'), 'utf8'));
  return Array.from(document.querySelectorAll(selector), ({ textContent }) => textContent);
}

/** A model that remembers rows scores near 1 if they are parted, and chance is within three deviations of this. */
const expectChance = ({ accuracy: { mean } }, cases) =>
  expect(Math.abs(mean - 0.5)).toBeLessThan(1.5 / Math.sqrt(cases));

describe('copies', () => {
  const originals = times(180, () => [normals(6), coin()]);
  const rows = times(3, () =>
    originals.map(([x, y]) => [...x.map((value) => value + 0.01 * random.normal()), y]),
  ).flat();
  const file = saved('near.csv', ['a,b,c,d,e,f,y', ...rows]);
  const nearest = { pipeline: [['knn', { type: 'KNeighborsClassifier' }]], grid: { knn__k: [1, 2] } };
  const ofRecords = { ...nearest, pipeline: [['encode', { type: 'RecordEncoder' }], ...nearest.pipeline] };

  it.each([
    ["auto's one fit", []],
    ["auto's folds", ['--folds', '3']],
    ['a search', ['--method', 'mlknn']],
    ['a config', config('knn.json', nearest)],
    ['a config that takes records', config('records.json', ofRecords)],
  ])('stay on one side in %s, and are counted', async (_, flags) => {
    const { metrics, checks } = await fitJson(file, ...flags);
    expectChance(metrics, 180);
    expect(checks).toEqual([
      { level: 'note', text: expect.stringMatching(/^360 of the 540 rows are near copies/) },
    ]);
    // 180 cases give a margin of 0.07, where 540 would give 0.04.
    expect(metrics.accuracy.interval[1] - metrics.accuracy.interval[0]).toBeGreaterThan(0.11);
  });

  it("stay on one side of evaluate's splits, and of the folds within them", async () => {
    const { results } = await cliJson(
      'evaluate',
      file,
      '--target',
      'y',
      '--method',
      'mlknn',
      '--splits',
      '4',
    );
    expectChance(results[0].metrics, 180);
    expect(results[0].params.some(({ knn__k: k }) => k > 3)).toBe(true);
  });

  it("are parted, with a warning, by the paper's protocol and by the user's own splitter", async () => {
    const paper = await cliJson(
      'evaluate',
      file,
      '--target',
      'y',
      '--method',
      'mlknn',
      '--protocol',
      'paper',
    );
    const own = await fitJson(
      file,
      ...config('own.json', { ...nearest, cv: { type: 'KFold', shuffle: true } }),
    );
    for (const { metrics, checks } of [{ ...paper, ...paper.results[0] }, own]) {
      expect(metrics.accuracy.mean).toBeGreaterThan(0.75);
      expect(checks).toEqual([{ level: 'warning', text: expect.stringContaining('may part them') }]);
    }
  });
});

describe('groups', () => {
  const patients = times(60, (i) => [`p${i}`, normals(8), coin()]);
  const rows = patients.flatMap(([id, x, y]) =>
    times(10, () => [id, ...x.map((value) => value + 0.4 * random.normal()), y]),
  );
  const file = saved('patients.csv', ['patient id,a,b,c,d,e,f,g,h,y', ...rows]);

  it.each([
    ['names the rows', ['--id', 'patient id']],
    ['is a feature', []],
  ])('are offered for an id that repeats and %s', async (_, flags) => {
    const { stderr, stdout } = await fit(file, '--method', 'svm', ...flags);
    expect(stderr).toMatch(/warning: 'patient id' repeats: 600 rows have 60 values.*--groups 'patient id'/);
    expect(stdout).toContain('may not hold on new rows');
  });

  it.each([[[]], [['--method', 'ridge']], [['--id', 'patient id']]])(
    'are held out whole, and are no feature (%j)',
    async (flags) => {
      const { metrics, checks } = await fitJson(file, '--groups', 'patient id', ...flags);
      expectChance(metrics, 60);
      expect(checks.filter(({ level }) => level === 'warning')).toEqual([]);
      expect(savedSchema(await loadModel(model)).featureNames).toHaveLength(8);
    },
  );

  it('are held out whole by evaluate, which says how its splits vary', async () => {
    const flags = ['--target', 'y', '--groups', 'patient id', '--method', 'mlknn', '--splits', '5'];
    expectChance((await cliJson('evaluate', file, ...flags)).results[0].metrics, 60);
  });

  it("go with a config's own splitter only if that keeps them whole", async () => {
    const withCv = (type) =>
      config('cv.json', { pipeline: [['svm', { type: 'LinearSVC' }]], cv: { type, shuffle: true } });
    expectChance((await fitJson(file, '--groups', 'patient id', ...withCv('GroupKFold'))).metrics, 60);
    const flags = ['--target', 'y', '--groups', 'patient id', ...FIT, ...withCv('KFold')];
    expect(await refusal('fit', file, ...flags)).toContain('parts the rows of a group');
  });

  it('are offered for a column of many small categories, whatever its name', async () => {
    const { stderr } = await fit(saved('who.csv', ['who,a,b,c,d,e,f,g,h,y', ...rows]), '--method', 'svm');
    expect(stderr).toMatch(/warning: 'who' repeats.*--groups who/);
    expect(stderr).toMatch(/alone tells the target.*--groups who instead/);
  });

  it('get a warning if each class lies within one', async () => {
    const { stderr } = await fit(file, '--method', 'mlknn', '--groups', 'y', '--ignore', 'patient id');
    expect(stderr).toContain('600 rows are of classes that only one group has');
  });

  it('must be two or more, in a column that exists', async () => {
    const alone = saved('alone.csv', ['site,a,y', ...times(40, () => ['north', ...normals(1), coin()])]);
    expect(await refusal('fit', alone, '--target', 'y', '--groups', 'site', ...FIT)).toContain('one group');
    expect(await refusal('fit', alone, '--target', 'y', '--groups', 'sight', ...FIT)).toContain("'sight'");
  });
});

describe('--time', () => {
  // The rule turns round on day 200 of 300, and the rows are in no order.
  const rows = random.shuffled(
    times(300, (day) => {
      const [a, b] = normals(2);
      return [
        new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10),
        a,
        b,
        a > 0 === day < 200 ? 'yes' : 'no',
      ];
    }),
  );
  const file = saved('drift.csv', ['day,a,b,y', ...rows]);

  it('scores the latest third by what came before, and leaves the earlier rows without a prediction', async () => {
    const { metrics } = await fitJson(
      file,
      '--time',
      'day',
      '--method',
      'svm',
      '--held-out',
      scratch('held.csv'),
    );
    expect(metrics.accuracy.mean).toBeLessThan(0.3);
    const tested = csvIn('held.csv').filter(({ predicted }) => predicted !== '');
    const latest = rows
      .map(([day]) => day)
      .sort((a, b) => a.localeCompare(b))
      .slice(200);
    expect(tested.map(({ row }) => rows[row - 1][0]).sort((a, b) => a.localeCompare(b))).toEqual(latest);
  });

  it('makes evaluate test each run of later rows in turn', async () => {
    const flags = ['--target', 'y', '--time', 'day', '--method', 'svm', '--splits', '6'];
    const { scores } = (await cliJson('evaluate', file, ...flags)).results[0].metrics.accuracy;
    expect(scores.map((score) => score > 0.75)).toEqual([true, true, false, false, false, false]);
  });

  it('names a row that has no time', async () => {
    const gap = saved('gap.csv', ['day,a,b,y', ...rows.slice(0, 30), ',1,1,yes']);
    expect(await refusal('fit', gap, '--target', 'y', '--time', 'day', ...FIT)).toMatch(
      /line 32, column 'day'/,
    );
  });
});

describe('a counter of the rows', () => {
  const file = saved('sorted.csv', [
    'nr,a,y',
    ...times(120, (i) => [i + 500, ...normals(1), i < 60 ? 'no' : 'yes']),
  ]);

  it('is no feature of fit or evaluate, and the report says so', async () => {
    expectChance((await fitJson(file, '--report', scratch('report.html'))).metrics, 120);
    expect(textsOf('.checks li')).toContainEqual(expect.stringMatching(/counting the rows: 'nr'/));
    expectChance(
      (await cliJson('evaluate', file, '--target', 'y', '--method', 'svm')).results[0].metrics,
      120,
    );
  });

  it('with wide gaps is kept, and gets a warning', async () => {
    const rows = times(120, (i) => [i * i, ...normals(1), coin()]);
    const { checks } = await fitJson(saved('gaps.csv', ['ticket,a,y', ...rows]), '--method', 'svm');
    expect(checks).toEqual([{ level: 'warning', text: expect.stringContaining('--ignore ticket') }]);
  });

  it('is a feature if --columns names it, which then gets a warning', async () => {
    const { metrics, checks } = await fitJson(file, '--columns', 'nr,a', '--method', 'svm');
    expect(metrics.accuracy.mean).toBeGreaterThan(0.9);
    expect(checks).toEqual([{ level: 'warning', text: expect.stringContaining('--ignore nr') }]);
  });
});

describe('a rare class', () => {
  const draw = (count) =>
    times(count, () => normals(3)).map((x) => [...x, 2 * x[0] + random.normal() > 3.8 ? 'fraud' : 'ok']);
  const [train, fresh] = [draw(900), draw(1500)];
  const [file, freshFile] = [
    saved('rare.csv', ['a,b,c,y', ...train]),
    saved('fresh.csv', ['a,b,c,y', ...fresh]),
  ];

  it('leads the summary and the report, with the counts of the held-out file', async () => {
    const { stdout } = await fit(file, '--held-out', scratch('held.csv'), '--report', scratch('report.html'));
    const frauds = csvIn('held.csv').filter(({ label }) => label === 'fraud');
    const found = frauds.filter(({ predicted }) => predicted === 'fraud');
    const [lead] = stdout.split('\n').slice(1).filter(Boolean);
    expect(lead).toMatch(
      new RegExp(`^'fraud' is rare.* finds ${found.length} of ${frauds.length} .*ROC AUC is 0\\.9`),
    );
    expect(textsOf('.answer .lead')).toEqual([lead]);
    expect(stdout).not.toContain('needs more rows');
  });

  it('is found more often under the goal that the summary names, which then gives the verdict', async () => {
    const recallOf = async () =>
      (await cliJson('evaluate', freshFile, '--model', model)).results[0].rareClasses[0].recall;
    expect((await fit(file, '--method', 'svm')).stdout).toContain('--method auto --tune-for f1Macro');
    const before = await recallOf();
    const { stdout } = await fit(file, '--tune-for', 'f1Macro');
    expect(stdout).toMatch(/F1, macro is 0\.\d+ on held-out rows/);
    expect(stdout).not.toContain('--tune-for');
    expect(await recallOf()).toBeGreaterThan(before);
  });

  it('as a lone label is judged by F1, for which its threshold was tuned', async () => {
    const asLabel = saved('label.csv', [
      'a,b,c,y',
      ...train.map((row) => row.with(3, Number(row[3] === 'fraud'))),
    ]);
    const { stdout } = await cli('fit', asLabel, '--labels', 'y', ...FIT);
    expect(stdout).toMatch(/'y' is rare[^]*F1, micro is 0\.\d+ on held-out rows/);
    expect(stdout).not.toContain('needs more rows');
  });

  it('gets the scores from evaluate --model that the library gives for the same rows', async () => {
    await fit(file, '--method', 'logistic');
    const [{ metrics, rareClasses }] = (
      await cliJson('evaluate', freshFile, '--model', model, '--report', scratch('report.html'))
    ).results;
    const [loaded, Y] = [await loadModel(model), fresh.map((row) => row[3])];
    const records = fresh.map(([a, b, c]) => ({ a, b, c }));
    expect(metrics.accuracy.mean).toBe(accuracy(Y, loaded.predict(records)));
    expect(rareClasses[0].rocAuc).toBeCloseTo(
      rocAuc(Y, loaded.predictProba(records), { classes: ['fraud', 'ok'] }),
      12,
    );
    expect(textsOf('.score strong')).toEqual([metrics.accuracy.mean.toFixed(3)]);
  });

  it('leads the summary after a checkpoint too', async () => {
    const flags = ['--method', 'logistic', '--checkpoint', scratch('checkpoint')];
    const [first, resumed] = [await fit(file, ...flags), await fit(file, ...flags)];
    expect(resumed.stderr).toContain('fits are in the checkpoint');
    expect(resumed.stdout).toBe(first.stdout);
    expect(resumed.stdout).toContain("'fraud' is rare");
  });

  it('evaluate --model tells of classes that the model does not know, and of rows that are all of one', async () => {
    await fit(file, '--method', 'svm');
    const rowsOf = (name, classOf) =>
      saved(name, ['a,b,c,y', ...fresh.slice(0, 50).map((row, i) => row.with(3, classOf(i)))]);
    expect(
      await refusal(
        'evaluate',
        rowsOf('digits.csv', (i) => i % 2),
        '--model',
        model,
      ),
    ).toContain("but not '0', '1'");
    const { stderr } = await cli(
      'evaluate',
      rowsOf('third.csv', (i) => (i < 5 ? 'unsure' : 'ok')),
      '--model',
      model,
    );
    expect(stderr).toContain("but not 'unsure'. So 5 rows can only be wrong");
    expect(
      (
        await cli(
          'evaluate',
          rowsOf('same.csv', () => 'ok'),
          '--model',
          model,
        )
      ).stdout,
    ).toContain('cannot show what the model is worth');
  });

  it('is never given a deviation of 0 for one split', async () => {
    const { stdout } = await cli(
      'evaluate',
      file,
      '--target',
      'y',
      '--method',
      'svm',
      '--splits',
      '1',
      '--report',
      scratch('report.html'),
    );
    expect(stdout).toMatch(/svm +0\.9\d{3} ± 0\.0[1-9]/);
    expect(textsOf('#comparison')[0]).not.toContain('0.0000');
  });
});

describe('tagged texts', () => {
  const WORDS = { billing: 'invoice', login: 'password', '=bug': 'crash' };
  const filler = () => times(6, () => (1e5 + random.integer(1e6)).toString(36)).join(' ');
  const draw = (count) =>
    times(count, (i) => {
      const tags = Object.keys(WORDS).filter((_, bit) => (1 + (i % 7)) & (1 << bit));
      return { id: `t${i}`, body: `${filler()} ${tags.map((tag) => WORDS[tag]).join(' ')}`, tags };
    });
  const fileOf = (name, rows) =>
    saved(name, ['id,body,tags', ...rows.map(({ id, body, tags }) => [id, body, tags?.join(';') ?? '?'])]);
  const [train, fresh] = [draw(140), draw(70)];
  const flags = ['--labels', 'tags', '--text', 'body', ...FIT];

  it.each([[[]], [['--method', 'logistic']], [['--method', 'occa-knn']]])(
    '--held-out puts a wrong label first, by its row in the file, and keeps text from running (%j)',
    async (method) => {
      const spoilt = train
        .with(3, { ...train[3], tags: undefined })
        .with(49, { ...train[49], tags: ['=bug'] });
      await cli(
        'fit',
        fileOf('spoilt.csv', spoilt),
        ...flags,
        ...method,
        '--skip-missing-labels',
        '--held-out',
        scratch('held.csv'),
      );
      const rows = csvIn('held.csv');
      expect(rows).toHaveLength(139);
      expect(rows[0]).toMatchObject({
        id: 't49',
        row: '50',
        label: "'=bug",
        predicted: 'billing',
        mistake: '1',
        text: train[49].body,
      });
      const mistakes = rows.map(({ mistake }) => Number(mistake));
      expect(mistakes).toEqual(mistakes.toSorted((a, b) => b - a));
    },
  );

  it('evaluate --model scores a model from a config, and one that a program saved', async () => {
    const [file, freshFile] = [
      fileOf('train.csv', train),
      fileOf('new.csv', [...fresh, { id: 'u', body: 'slow', tags: ['speed'] }]),
    ];
    const pipeline = [
      ['encode', { type: 'RecordEncoder', text: 'body' }],
      ['svm', { type: 'LinearSVC' }],
    ];
    await cli('fit', file, '--labels', 'tags', ...FIT, ...config('svm.json', { pipeline }));
    const ofConfig = await cliJson('evaluate', freshFile, '--model', model);
    expect(ofConfig.results[0].metrics.f1Micro.mean).toBeGreaterThan(0.9);

    const bodies = (rows) => rows.map(({ body }) => ({ body }));
    const own = new Pipeline([
      ['encode', new RecordEncoder({ text: 'body' })],
      ['auto', new AutoClassifier()],
    ]).fit(
      bodies(train),
      train.map(({ tags }) => tags),
    );
    await saveModel(own, model);
    const { results } = await cliJson('evaluate', freshFile, '--model', model, '--labels', 'tags');
    const truth = [...fresh.map(({ tags }) => tags), ['speed']];
    expect(results[0].metrics.f1Micro.mean).toBeCloseTo(
      f1Score(truth, own.predict([...bodies(fresh), { body: 'slow' }])),
      12,
    );
  });

  it('evaluate --model refuses rows without labels, flags that need a fit, and a report over the model', async () => {
    await cli('fit', fileOf('train.csv', train), ...flags, '--method', 'svm');
    const bare = saved('bare.csv', ['id,body', 'a,invoice']);
    expect(await refusal('evaluate', bare, '--model', model)).toContain("labels in 'tags'");
    expect(await refusal('evaluate', bare, '--model', model, '--splits', '3')).toContain(
      'cannot be used with',
    );
    expect(await refusal('evaluate', bare, '--model', model, '--report', model)).toContain(
      'already an input',
    );
  });
});

describeWithData(
  'the sample files whose scores used to mislead',
  () => {
    const pathOf = (name) => dataPath(`../cases/scores/${name}`);

    // The truths are those that come with the files.
    it.each([
      ['copies.csv', ['--target', 'kind', '--text', 'text'], 0.5],
      ['near-copies.csv', ['--target', 'y'], 0.51],
      ['groups.csv', ['--target', 'state', '--groups', 'patient_id'], 0.5],
      ['counter-index.csv', ['--target', 'churn'], 0.695],
    ])('%s gets an interval that holds its truth', async (name, flags, truth) => {
      const [low, high] = (await cliJson('fit', pathOf(name), ...flags, ...FIT)).metrics.accuracy.interval;
      expect([low <= truth, truth <= high]).toEqual([true, true]);
    });

    it.each([
      ['groups.csv', ['--target', 'state', '--id', 'patient_id'], /warning: .*--groups patient_id/],
      ['leak-copy.csv', ['--target', 'churn'], /warning: .*--ignore churn_value/],
      ['imbalanced.csv', ['--target', 'kind'], /'fraud' is rare.*--tune-for f1Macro/],
    ])('%s gets its cause and its flag named', async (name, flags, advice) => {
      const { stdout, stderr } = await cli('fit', pathOf(name), ...flags, ...FIT);
      expect(stdout + stderr).toMatch(advice);
    });
  },
  dataPath('../cases/scores'),
);
