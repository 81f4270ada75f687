import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { MLkNN, loadDataset, loadModel, makeMultilabel, makeViews, saveModel, savedSchema } from 'ortholearn';
import { beforeAll, describe, expect, it } from 'vitest';
import { describeWithChromium, inspectPage } from '../support/browser.ts';
import { cli, cliJson, startCli, until } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const HOSTILE = '<img src=x onerror=alert(1)>';
const LABELS = ['rock', '=1+1', HOSTILE, 'jazz'];

function write(name, rows, delimiter = ',') {
  writeFileSync(scratch(name), rows.map((row) => `${row.join(delimiter)}\n`).join(''));
  return scratch(name);
}

const data = makeMultilabel({ rows: 90, features: 6, labels: 4 });
const table = [
  ['id', 'city', ...data.featureNames, ...LABELS],
  ...data.X.to2DArray().map((row, i) => [
    String(i).padStart(4, '0'),
    ['Oslo', 'Lima'][i % 2],
    ...row.map((value, j) => (i === 3 && j < 2 ? '' : value.toFixed(3))),
    ...data.Y.getRow(i),
  ]),
];
const songs = [write('songs.csv', table), '--labels', '-4'];

const fused = makeViews({ rows: 90, features: { image: 6, text: 5, sound: 4 }, classes: 3 });
const views = Object.entries(fused.X).flatMap(([name, view]) => {
  const rows = view.to2DArray().map((row, i) => [...row, ['cat', 'dog', 'owl'][fused.Y[i]]]);
  return [
    '--view',
    `${name}=${write(`${name}.csv`, [[...view.getRow(0).map((_, j) => `f${j}`), 'animal'], ...rows])}`,
  ];
});

describe('evaluate', () => {
  it('prints a table, and says what it filled in and how it chose', async () => {
    const { stdout, stderr } = await cli(
      'evaluate',
      ...songs,
      '--method',
      'mlknn,occa-scf',
      '--protocol',
      'paper',
      '--splits',
      '3',
    );
    expect(stdout).toMatch(
      /3 splits of 36 training and 54 test rows[^]*picked on the test rows[^]*\nocca-scf +0\.\d{4} ± 0\.\d{4}/,
    );
    expect(stderr).toMatch(/2 missing cells/);
  });

  it('runs every method, with the same results on one thread and on two', async () => {
    for (const [input, count, metric] of [
      [songs, 17, 'averagePrecision'],
      [[...views, '--target', 'animal'], 21, 'accuracy'],
    ] as const) {
      const [inline, threaded] = await Promise.all(
        ['1', '2'].map((workers) =>
          cliJson('evaluate', ...input, '--method', 'all', '--splits', '2', '--workers', workers),
        ),
      );
      expect(threaded).toEqual(inline);
      expect(inline.results).toHaveLength(count);
      for (const { metrics } of inline.results) expect(metrics[metric].mean).toBeGreaterThan(0.34);
    }
  });

  it('stops on Ctrl-C, says how to resume, and resumes', async () => {
    const flags = ['evaluate', '--demo', '--method', 'auto', '--json'];
    const checkpoint = ['--checkpoint', scratch('run.checkpoint')];
    const run = startCli(...flags, ...checkpoint);
    await until(() => existsSync(checkpoint[1]) && statSync(checkpoint[1]).size > 100);
    expect(await run.kill('SIGINT')).toMatchObject({
      code: 130,
      stdout: '',
      stderr: expect.stringMatching(/run the same command again to resume/),
    });
    const resumed = await cli(...flags, ...checkpoint);
    expect(resumed.stderr).toMatch(/\d of 10 fits are in the checkpoint/);
    expect(resumed.stdout).toBe((await cli(...flags)).stdout);
  });
});

describe('fit, predict and embed', () => {
  const model = scratch('songs.model');
  beforeAll(() => cli('fit', ...songs, '--out', model));

  it("give the library's scores, with ids as typed and formulas as text", async () => {
    const loaded = await loadModel(model);
    const { X } = await loadDataset(songs[0], { schema: savedSchema(loaded), missing: 'keep' });
    const [header, ...rows] = parse((await cli('predict', model, songs[0], '--scores')).stdout);
    expect(header).toEqual(['id', 'rock', "'=1+1", HOSTILE, 'jazz']);
    expect(rows.map(([id]) => id)).toEqual(table.slice(1).map(([id]) => id));
    expect(rows.map((row) => row.slice(1).map(Number))).toEqual(loaded.predictProba(X).to2DArray());
    expect((await cliJson('predict', model, songs[0]))[7]).toEqual({
      id: '0007',
      ...Object.fromEntries(LABELS.map((label, j) => [label, loaded.predict(X).get(7, j)])),
    });
    expect((await cliJson('embed', model, songs[0])).map((row) => Object.values(row).slice(1))).toEqual(
      loaded.transform(X).to2DArray(),
    );
  });

  it('match a re-saved file by column name, without its labels', async () => {
    const resaved = table.map((row, i) =>
      row
        .slice(0, -4)
        .reverse()
        .map((cell) => (i === 0 ? ` ${String(cell).toUpperCase()}` : String(cell).replace('.', ','))),
    );
    await cli(
      'predict',
      model,
      write('resaved.csv', resaved, ';'),
      '--scores',
      '--out',
      scratch('scores.csv'),
    );
    const withoutHeader = (text) => text.slice(text.indexOf('\n'));
    expect(withoutHeader(readFileSync(scratch('scores.csv'), 'utf8'))).toBe(
      withoutHeader((await cli('predict', model, songs[0], '--scores')).stdout),
    );
  });

  it('take views and a named method', async () => {
    await cli(
      'fit',
      ...views,
      '--target',
      'animal',
      '--method',
      'rcomcca-g-tree',
      '--out',
      scratch('views.model'),
    );
    const reordered = [...views.slice(2), ...views.slice(0, 2)];
    expect(
      (await cliJson('predict', scratch('views.model'), ...reordered)).map(({ animal }) => animal),
    ).toEqual(fused.Y.map((label) => ['cat', 'dog', 'owl'][label]));
    expect(Object.keys((await cliJson('predict', scratch('views.model'), ...views, '--scores'))[0])).toEqual([
      'cat',
      'dog',
      'owl',
    ]);
  });

  it('take a pipeline and a grid from JSON, or a pipeline alone without labels', async () => {
    const fitWith = (config, ...input) => {
      writeFileSync(scratch('config.json'), JSON.stringify(config));
      return cliJson('fit', ...input, '--config', scratch('config.json'), '--out', scratch('config.model'));
    };
    const pipeline = [
      ['features', { type: 'OCCA', nComponents: 2 }],
      ['knn', { type: 'MLkNN' }],
    ];
    const { params, metrics } = await fitWith(
      {
        pipeline,
        grid: { features: [{ type: 'CCA' }], knn__k: [7, 999] },
        scoring: 'f1Micro',
        cv: { type: 'KFold', nSplits: 4 },
      },
      ...songs,
    );
    expect([params, metrics.f1Micro.scores.length]).toEqual([{ features: 'CCA', knn__k: 7 }, 4]);
    await expect(fitWith({ pipeline: [['features', { type: 'OCCAA' }]] }, ...songs)).rejects.toThrow(
      /config.json.*no type 'OCCAA'. Did you mean 'OCCA'/,
    );

    await fitWith(
      { pipeline: [['fuse', { type: 'RCOMCCA', nComponents: 2 }]] },
      ...views,
      '--no-labels',
      '--ignore',
      'animal',
    );
    expect(Object.keys((await cliJson('embed', scratch('config.model'), ...views))[0])).toHaveLength(6);
  });

  it('apply a model that the library saved without a schema', async () => {
    const plain = new MLkNN().fit(data.X, data.Y);
    await saveModel(plain, scratch('plain.model'));
    const predicted = await cliJson(
      'predict',
      scratch('plain.model'),
      write('plain.csv', data.X.to2DArray()),
    );
    expect(predicted.map((row) => Object.values(row))).toEqual(plain.predict(data.X).to2DArray());
  });

  it.each([
    [[], /Usage/],
    [['evaluate'], /Give a FILE/],
    [['evaluate', 'absent.csv'], /absent.csv/],
    [['evaluate', songs[0]], /--labels/],
    [['evaluate', ...songs, '--method', 'ocCa-scf'], /Did you mean 'occa-scf'/],
    [['evaluate', ...songs, '--method', 'mcca'], /is for views/],
    [['evaluate', ...songs, '--splits', '0'], /whole number/],
    [
      ['evaluate', write('stray.csv', table.with(9, table[9].with(4, 'oops\x1b[2J'))), '--labels', '-4'],
      /line 10/,
    ],
    [['fit', ...songs, '--out', songs[0]], /already an input/],
    [['fit', ...songs, '--out', scratch('no', 'folder')], /Cannot write/],
    [['predict', songs[0], songs[0]], /not one of ortholearn's/],
    [
      [
        'predict',
        model,
        write(
          'short.csv',
          table.map((row) => row.toSpliced(1, 1)),
        ),
      ],
      /'city'/,
    ],
  ])('exit 2 on bad input, with no stack trace: %#', async (parameters, message) => {
    const { code, stdout, stderr } = await startCli(...parameters).ended;
    expect({ code, stdout, stderr }).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
    expect([stderr.includes('    at '), stderr.includes('\x1b')]).toEqual([false, false]);
  });
});

describeWithChromium('--report', () => {
  it.each([
    ['evaluate', 'mlknn,occa-knn', [...songs, '--splits', '2'], HOSTILE, 7],
    ['evaluate', 'occa-knn', [...views, '--target', 'animal', '--splits', '1'], 'sound', 8],
    // fit describes only the saved model, so it lacks the two charts of a separate RCOMCCA.
    ['fit', 'occa-knn', [...views, '--target', 'animal', '--out', scratch('reported.model')], 'sound', 6],
    // auto has no settings to chart.
    ['fit', 'auto', [...songs, '--out', scratch('reported.model')], HOSTILE, 4],
  ])('of %s with %s works offline, and shows names as text', async (command, method, flags, name, plots) => {
    await cli(command, '--method', method, ...flags, '--report', scratch('report.html'));
    for (const width of [1280, 375]) {
      const page = await inspectPage(scratch('report.html'), { width });
      expect(page).toMatchObject({
        consoleErrors: [],
        requests: [],
        dialogs: [],
        imgCount: 0,
        overflowsSideways: false,
        text: expect.stringContaining(name),
      });
      expect(page.svgCount).toBeGreaterThanOrEqual(plots);
    }
  });
});
