import { createHash } from 'node:crypto';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '@ortholearn/linalg';
import {
  MLkNN,
  OCCA,
  OrtholearnError,
  Pipeline,
  loadModel,
  makeMultilabel,
  register,
  saveModel,
} from 'ortholearn';
import { describe, expect, it } from 'vitest';
import { ESTIMATORS, checkpointedSearch, dataFor, outputOf } from '../support/estimators.js';
import { errorWith, expectClose } from '../support/matrices.ts';
import { startCode, until } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';
import { Shifter } from '../support/steps.js';

const scratch = scratchFolder();
const fixture = (name) => `${import.meta.dirname}/../fixtures/models/format-1/${name}`;
const { X, Y } = dataFor({});

function split(bytes) {
  const end = 8 + Number(bytes.readBigUInt64LE());
  return { header: JSON.parse(bytes.toString('utf8', 8, end)), body: bytes.subarray(end) };
}

/** A file with a right checksum around any header, as docs/models.md describes it. */
function sealed(header, body) {
  const json = JSON.stringify({
    ...header,
    __metadata__: { ...header.__metadata__, checksum: '0'.repeat(64) },
  });
  const text = Buffer.from(json + ' '.repeat(7 - ((Buffer.byteLength(json) + 7) % 8)));
  const bytes = Buffer.concat([Buffer.alloc(8), text, body]);
  bytes.writeBigUInt64LE(BigInt(text.length));
  bytes.write(createHash('sha256').update(bytes).digest('hex'), bytes.indexOf('0'.repeat(64)));
  return bytes;
}

function load(bytes) {
  writeFileSync(scratch('altered'), bytes);
  return loadModel(scratch('altered'));
}

describe.each(ESTIMATORS)('$name', (estimator) => {
  const data = dataFor(estimator);

  it('comes back whole', async () => {
    const model = await estimator.make().fit(data.X, data.Y);
    await saveModel(model, scratch('first'));
    const loaded = await loadModel(scratch('first'));
    expect(loaded).toBeInstanceOf(model.constructor);
    expect(outputOf(loaded, data.X)).toEqual(outputOf(model, data.X));
    await saveModel(await loadModel(scratch('first')), scratch('second'));
    expect(readFileSync(scratch('second')).equals(readFileSync(scratch('first')))).toBe(true);
  });

  it('opens as format 1 saved it', async () => {
    const output = outputOf(await loadModel(fixture(`${estimator.name}.safetensors`)), data.X);
    const rounded = (values) =>
      values.flat().map((value) => (typeof value === 'number' ? Math.round(value * 1e9) + 0 : value));
    expect(rounded(output)).toEqual(
      rounded(JSON.parse(readFileSync(fixture(`${estimator.name}.json`), 'utf8'))),
    );
  });
});

it('a checkpoint resumes as format 1 saved it', async () => {
  writeFileSync(scratch('checkpoint'), readFileSync(fixture('search.checkpoint')));
  const progress: unknown[] = [];
  await checkpointedSearch({
    checkpoint: scratch('checkpoint'),
    onProgress: (each) => progress.push(each),
  }).fit(X, Y);
  expect(progress).toEqual([{ completed: 4, total: 4, resumed: 4 }]);
});

it('gives bit-identical scores in another process', async () => {
  const data = makeMultilabel();
  const model = new Pipeline([
    ['occa', new OCCA()],
    ['knn', new MLkNN({ weights: 'distance' })],
  ]).fit(data.X, data.Y);
  await saveModel(model, scratch('shared'));
  const { stdout } = await startCode(`import { loadModel, makeMultilabel } from 'ortholearn';
    console.log(JSON.stringify((await loadModel(${JSON.stringify(scratch('shared'))})).predictProba(makeMultilabel().X)))`)
    .ended;
  expect(JSON.parse(stdout)).toEqual(model.predictProba(data.X).to2DArray());
});

it('has the safetensors layout', async () => {
  const model = new Pipeline([['occa', new OCCA()]]).fit(X, Y);
  await saveModel(model, scratch('layout'), { schema: { labelNames: ['é'] } });
  const bytes = readFileSync(scratch('layout'));
  const { header, body } = split(bytes);
  const { __metadata__: metadata, ...arrays } = header;
  expect(metadata).toMatchObject({ formatVersion: '1', schema: '{"labelNames":["é"]}' });
  expect(sealed(header, body).equals(bytes)).toBe(true);
  const offsets = Object.keys(arrays).flatMap((name) => arrays[name].data_offsets);
  expect([0, ...offsets, body.length].every((offset, i, all) => offset === all[i ^ 1])).toBe(true);
  const {
    dtype,
    shape,
    data_offsets: [start, end],
  } = arrays['occa.weights.0'];
  expect([dtype, shape]).toEqual(['F64', [6, 3]]);
  expectClose(
    new Float64Array(new Uint8Array(body.subarray(start, end)).buffer),
    model.steps.occa.xWeights,
    0,
  );
});

it('lets a stream of batches go on after loading', async () => {
  await saveModel(new OCCA({ nComponents: 2 }).partialFit(X.slice(0, 1), Y.slice(0, 1)), scratch('stream'));
  const resumed = (await loadModel<OCCA>(scratch('stream'))).partialFit(X.slice(1), Y.slice(1));
  expect(resumed.correlation).toBeCloseTo(new OCCA({ nComponents: 2 }).fit(X, Y).correlation, 9);
  await expect(async () =>
    (await loadModel<OCCA>(fixture('OCCA.safetensors'))).partialFit(X, Y),
  ).rejects.toThrow(errorWith('NOT_SUPPORTED', /from the first batch/));
});

it("saves a user's step once it is registered, and loads it only where it is", async () => {
  const model = new Pipeline([['own', new Shifter({ factor: 2 })]]).fit(X);
  await expect(saveModel(model, scratch('own'))).rejects.toThrow(
    errorWith('UNKNOWN_STEP', /'own'.*'Shifter'.*register/),
  );
  expect(readdirSync(scratch()).filter((name) => name.startsWith('own'))).toEqual([]);
  register(Shifter, { module: new URL('../support/steps.js', import.meta.url) });
  await saveModel(model, scratch('own'));
  expect(readFileSync(scratch('own'), 'latin1')).not.toContain('steps.js');
  expect((await loadModel(scratch('own'))).transform(X)).toEqual(model.transform(X));
  const { stderr } = await startCode(
    `import { loadModel } from 'ortholearn'; await loadModel(${JSON.stringify(scratch('own'))})`,
  ).ended;
  expect(stderr).toMatch(/'Shifter' is not registered/);
});

it('a writer that is killed leaves a whole model', async () => {
  const path = scratch('contested');
  await saveModel(new MLkNN().fit(X, Y), path);
  for (const delay of [0, 3, 7, 13, 29, 61]) {
    const writer = startCode(`import { MLkNN, makeMultilabel, saveModel } from 'ortholearn';
      const { X, Y } = makeMultilabel({ rows: 100, features: 4000 });
      const model = new MLkNN().fit(X, Y);
      console.log('writing');
      for (;;) await saveModel(model, ${JSON.stringify(path)});`);
    await until(() => writer.output.stdout);
    await sleep(delay);
    await writer.kill();
    expect(await loadModel(path)).toBeInstanceOf(MLkNN);
  }
});

describe('a damaged file', () => {
  const original = () => readFileSync(fixture('GridSearch.safetensors'));

  it('gets a clear error', async () => {
    const bytes = original();
    const { header, body } = split(bytes);
    await expect(load(bytes.subarray(0, -1))).rejects.toThrow(errorWith('INVALID_MODEL', /altered.*cut off/));
    await expect(load(Buffer.concat([bytes, Buffer.from('x')]))).rejects.toThrow(
      errorWith('INVALID_MODEL', /checksum/),
    );
    await expect(load(Buffer.from('id,rock\n1,0\n'))).rejects.toThrow(
      errorWith('INVALID_MODEL', /safetensors/),
    );
    await expect(load(Buffer.from([0, 0, 0, 0, 0, 1, 0, 0, 123]))).rejects.toThrow(
      errorWith('INVALID_MODEL', /header of 1.1 TB/),
    );
    await expect(
      load(sealed({ ...header, __metadata__: { ...header.__metadata__, formatVersion: '2' } }, body)),
    ).rejects.toThrow(errorWith('NEWER_FORMAT', /Upgrade/));
    await expect(loadModel(scratch('absent'))).rejects.toThrow(errorWith('FILE_ACCESS', /no such file/));
  });

  it('is named to the end of its path, however long that is', async () => {
    await expect(loadModel(scratch('folder'.repeat(20), 'absent.model'))).rejects.toThrow(
      errorWith('FILE_ACCESS', /absent\.model': no such file/),
    );
  });

  it('is refused after any cut or changed byte', async () => {
    const [random, bytes] = [new Random(9), original()];
    for (let trial = 0; trial < 400; trial++) {
      const at = random.integer(bytes.length);
      const altered =
        trial % 4 === 0
          ? bytes.subarray(0, at)
          : Buffer.from(bytes).fill(bytes[at] ^ (1 + random.integer(255)), at, at + 1);
      await expect(load(altered)).rejects.toBeInstanceOf(OrtholearnError);
    }
  });

  it('gives a clear error or a model when its checksum was made to fit', async () => {
    const random = new Random(10);
    const junk = [
      null,
      -1,
      1e15,
      0.5,
      'Function',
      '__proto__',
      [],
      {},
      { $: 'dense' },
      { $: 'object', type: 'constructor' },
      { $: 'sparse', rows: 1e12 },
    ];
    const places = (node) =>
      Object.keys(node).flatMap((key) => [
        [node, key],
        ...(Object(node[key]) === node[key] ? places(node[key]) : []),
      ]);
    const strays: unknown[] = [];
    for (let trial = 0; trial < 2000; trial++) {
      const estimator = ESTIMATORS[trial % ESTIMATORS.length];
      const { header, body } = split(readFileSync(fixture(`${estimator.name}.safetensors`)));
      const model = JSON.parse(header.__metadata__.model);
      const choices = places(trial % 5 === 0 ? header : model);
      const [node, key] = choices[random.integer(choices.length)];
      node[key] = junk[random.integer(junk.length)];
      if (trial % 5 !== 0) header.__metadata__.model = JSON.stringify(model);
      await load(sealed(header, body))
        .then((loaded) => outputOf(loaded, dataFor(estimator).X))
        .catch(
          (error) => error instanceof OrtholearnError || strays.push(`${estimator.name} ${key}: ${error}`),
        );
    }
    expect(strays).toEqual([]);
  });
});
