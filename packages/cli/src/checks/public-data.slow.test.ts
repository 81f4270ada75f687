import { loadDataset, loadViews } from '@ortholearn/datasets';
import { expect, it } from 'vitest';
import { MFEAT_FILES, multilabelFiles } from '../../../../test/support/public-data.js';
import { dataPath, describeWithData } from '../../../../test/support/requirements.ts';
import { checkRows } from './checks.ts';

const AS_FIT_READS = { missing: 'keep', idf: false, ignoreCounters: true };
const file = (paths, options) => () => loadDataset(paths, { ...AS_FIT_READS, ...options });
const whole = (set, options) => [set, file(dataPath(`${set}-train.csv`), options)];

describeWithData('the checks on public data', () => {
  it.each([
    ...['emotions', 'yeast', 'scene', 'birds', 'corel5k', 'bibtex', 'delicious'].map((set) => [
      set,
      file(multilabelFiles(set)),
    ]),
    ['mfeat', () => loadViews(MFEAT_FILES, { ...AS_FIT_READS, target: 'last' })],
    ...['adult', 'bank', 'grid', 'phoneme'].map((name) => whole(`tables/${name}`, { target: 'y' })),
    ...['banking77', 'clinc150'].map((name) => whole(`texts/${name}`, { target: 'y', text: 'text' })),
    whole('texts/cooking', { labels: 'y', text: 'text' }),
  ])('give %s no warning, and leave none of its columns out', async (_, load) => {
    const data = await load();
    expect(checkRows(data, {}).checks.filter(({ level }) => level === 'warning')).toEqual([]);
    expect(data.counters).toBeUndefined();
  });
});
