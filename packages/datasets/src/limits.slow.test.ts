import { readFileSync, truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { Random } from '@ortholearn/linalg';
import { LIMITS, RowLog } from '@ortholearn/tables';
import { expect, it } from 'vitest';
import { loadDataset } from './index.ts';
import { expectRefusal, load, newFolder, sampleFile, save } from './testing/files.ts';
import { npy } from './testing/references.json';
import { workbookOf } from './testing/workbook.ts';
import { zipOf } from './testing/zip.ts';

const read = (name, content) => load(name, content, { labels: false });

it('refuses a gzip bomb', () => {
  const member = gzipSync(`%${'x'.repeat(4e6)}\n`);
  return expectRefusal(
    read('a.arff.gz', Buffer.concat(Array(500).fill(member))),
    'LIMIT_EXCEEDED',
    /600 times/,
  );
});

it.each(['x.npy', 'xl/workbook.xml'])(
  'refuses an archive whose %s inflates too far, or further than it declares',
  async (name) => {
    const content = Buffer.concat([
      readFileSync(sampleFile('x.npy')),
      Buffer.alloc(LIMITS.freelyExpandedBytes),
    ]);
    await expectRefusal(read('a.zip', zipOf({ [name]: content })), 'LIMIT_EXCEEDED', /600 times/);
    await expectRefusal(read('a.zip', zipOf({ [name]: content }, 1000)), 'INVALID_FILE', /too many bytes/);
  },
);

it('refuses a sheet whose cells span more than memory holds', () => {
  const wide = `<row>${'<c><v>1</v></c>'.repeat(16_384)}</row>`;
  const tall = Array.from({ length: 300_000 }, (_, i) => `<row><c><v>${i}</v></c></row>`).join('');
  const sheet = `<sheetData>${wide}${tall}</sheetData>`;
  return expectRefusal(read('a.xlsx', workbookOf({ Data: sheet })), 'LIMIT_EXCEEDED', /118 GB of memory/);
});

it('notices a changed byte in an archive', () => {
  const content = readFileSync(sampleFile('named.npz'));
  content[300] ^= 1;
  return expectRefusal(read('a.npz', content), 'INVALID_FILE', /checksum/);
});

it('refuses a line that never ends', () =>
  expectRefusal(
    read('a.csv', `a\n${'1'.repeat(LIMITS.lineLength + 1)}`),
    'LIMIT_EXCEEDED',
    /line 2: longer/,
  ));

it('refuses too many columns', () =>
  expectRefusal(read('a.csv', '1,'.repeat(LIMITS.columns + 1)), 'LIMIT_EXCEEDED', /2500000 columns/));

it('refuses a huge file without reading it', () => {
  const file = save('a.csv', '');
  truncateSync(file, LIMITS.fileBytes + 1);
  return expectRefusal(loadDataset(file), 'LIMIT_EXCEEDED', /limit of 16 GB/);
});

it('works out from the first rows that a file will not fit in memory', () => {
  const log = new RowLog({ name: 'big.csv', progress: 1e-6 });
  expect(() => log.add(1, 1e6)).toThrow('Reading big.csv needs about 24 TB');
});

it('says why a file cannot be read', async () => {
  await expectRefusal(
    loadDataset(`${newFolder()}/absent.csv`),
    'FILE_ACCESS',
    /absent.csv': there is no such file/,
  );
  await expectRefusal(loadDataset(newFolder()), 'FILE_ACCESS', /it is a folder/);
  await expectRefusal(read('a.csv.gz', gzipSync('a\n1\n').subarray(0, -5)), 'INVALID_FILE', /cut off/);
  await expectRefusal(loadDataset([]), 'INVALID_INPUT', /path/);
});

const SAMPLES = {
  'a.arff':
    "@relation 'r: -C -1'\n@attribute x real\n@attribute 'k' {a,'b c'}\n@attribute y {0,1}\n@data\n1.5,a,0\n{0 2,1 'b c',2 1}\n?,a,1,{2}\n",
  'a.csv': 'Title\nid;x;k;y\n01;1,5;"a;""b""";rock|pop\n02;2;c;pop\n03;;c;\n',
  'a.jsonl': '{"id":1,"x":[1,2],"k":{"a":"b"},"y":["rock"]}\n{"id":2,"x":[3,null],"k":{"a":"c"},"y":[]}\n',
  'a.npy': Buffer.from(npy.readable['<f2'].file, 'base64'),
  'a.csv.gz': gzipSync('x,y\n1,0\n2,1\n'),
  'lists.csv': `v,k,y\n"[0.5, 2]","{a,b}","['rock', 'pop']"\n[1.5 3],{b},"[{'name': 'pop'}]"\n`,
  ...Object.fromEntries(
    [
      'columns.json',
      'indented.json',
      'from-zero.svm',
      'savetxt-aligned.txt',
      'csr.npz',
      'openpyxl.xlsx',
      'hugging-face.parquet',
    ].map((name) => [name, readFileSync(sampleFile(name))]),
  ),
};
const TOKENS = [
  ...'{}[]"\',;%?\\\n\r\t -.e0\0\xff\x1b'.split(''),
  '@data',
  '@end',
  ' relational',
  '99999999999',
  '__proto__',
  'NaN',
];

function mutate(text, random) {
  const at = random.integer(text.length + 1);
  const choices = [
    '',
    TOKENS[random.integer(TOKENS.length)],
    text.substr(random.integer(text.length + 1), 12),
  ];
  return text.slice(0, at) + choices[random.integer(3)] + text.slice(at + random.integer(4));
}

it.each(Object.entries(SAMPLES))('gives data or a clear error for any damage to %s', async (name, sample) => {
  const random = new Random(5);
  const folder = newFolder();
  const options = {
    missing: 'keep',
    labels: /(?:arff|svm)$/.test(name)
      ? undefined
      : /(?:csv|jsonl)$/.test(name)
        ? 'y'
        : /(?:json|xlsx|parquet)$/.test(name)
          ? 'tags'
          : -1,
  };
  const { schema } = await loadDataset(save(name, sample, folder), options);
  const outcomes = new Set();
  for (let run = 0; run < 400; run++) {
    let text = Buffer.from(sample).toString('latin1');
    for (let edits = 1 + random.integer(3); edits > 0; edits--) text = mutate(text, random);
    const file = save(name, Buffer.from(text, 'latin1'), folder);
    const outcome = await loadDataset(file, run % 3 ? options : { schema, missing: 'keep' }).then(
      ({ X, featureNames, notes }) => ({
        isValidState: X.rows > 0 && X.columns === featureNames.length,
        said: notes.join(),
      }),
      (error) => ({
        isValidState: error.name === 'OrtholearnError',
        // Each unclear column has a line of its own, which starts with the file's name.
        said: error.message.replaceAll(`\n'${file}'`, ''),
        code: error.code,
      }),
    );
    expect(outcome, JSON.stringify(text)).toMatchObject({
      isValidState: true,
      said: expect.not.stringMatching(/\p{Cc}/u),
    });
    outcomes.add(outcome.code);
  }
  expect(outcomes).toContain('INVALID_FILE');
});
