import { writeFileSync } from 'node:fs';
import { TfidfTransformer, loadDataset, modelFromBytes, modelToBytes, savedSchema } from 'ortholearn';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();

it('saves a schema of many terms in under half the room of its JSON, and gives it back whole', async () => {
  const path = scratch('texts.csv');
  const rows = Array.from({ length: 11_000 }, (_, i) => `order${i} café,${i % 2}`);
  writeFileSync(path, ['body,y', ...rows].join('\n'));
  const { X, schema } = await loadDataset(path, { target: 'y', text: 'body', idf: false });
  const model = new TfidfTransformer().fit(X);
  const bytes = modelToBytes(model, { schema });
  expect(bytes.length - modelToBytes(model).length).toBeLessThan(JSON.stringify(schema).length / 2);
  expect(JSON.stringify(savedSchema(await modelFromBytes(bytes)))).toBe(JSON.stringify(schema));
});
