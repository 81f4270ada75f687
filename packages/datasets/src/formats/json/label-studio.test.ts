// The layouts are those of Label Studio's guide to exports, and of doccano's issue tracker.
import { expect, it } from 'vitest';
import { asJsonLines, expectRefusal, load } from '../../testing/files.ts';

const ROWS = [
  { text: 'late and rude', topic: ['Fees, taxes', 'staff'] },
  { text: 'too dear', topic: ['Fees, taxes'] },
  { text: 'kind people', topic: ['staff'] },
];
const EXPECTED = {
  labelNames: ['Fees, taxes', 'staff'],
  Y: [
    [1, 1],
    [1, 0],
    [0, 1],
  ],
  ids: { values: ['1', '2', '3'] },
};
const options = { labels: 'topic', text: 'text' };

const bookkeeping = (i) => ({
  annotator: 1 + (i % 2),
  annotation_id: 10 + i,
  created_at: `2024-01-0${i + 1}T10:00:00Z`,
  updated_at: '2024-02-01T10:00:00Z',
  lead_time: 2.5 * i,
});
const minimal = ROWS.map(({ text, topic }, i) => ({
  id: i + 1,
  text,
  topic: topic.length > 1 ? { choices: topic } : topic[0],
  ...bookkeeping(i),
}));
const cell = (value) =>
  `"${(typeof value === 'object' ? JSON.stringify(value) : String(value)).replaceAll('"', '""')}"`;
const annotation = (choices, more = {}) => ({
  id: 5,
  completed_by: 1,
  result: [{ from_name: 'topic', to_name: 'text', type: 'choices', value: { choices } }],
  ...more,
});
const tasks = ROWS.map(({ text, topic }, i) => ({
  id: i + 1,
  annotations: [annotation(topic)],
  drafts: [],
  data: { text },
  project: 3,
  inner_id: i,
}));

const EXPORTS = [
  ['min.json', JSON.stringify(minimal)],
  [
    'a.csv',
    [Object.keys(minimal[0]), ...minimal.map(Object.values)].map((row) => row.map(cell).join()).join('\n'),
  ],
  ['full.json', JSON.stringify(tasks, null, 2)],
];

it.each(EXPORTS)(
  "Label Studio's %s gives its choices as labels, and only the text as features",
  async (name, content) => {
    const loaded = await load(name, content, options);
    expect(loaded).toMatchObject({ ...EXPECTED, schema: { columns: [] } });
    for (const [other, text] of EXPORTS)
      expect(await load(other, text, { schema: loaded.schema })).toMatchObject({ ...EXPECTED, X: loaded.X });
  },
);

it('keeps the bookkeeping that the user asks for', async () => {
  const loaded = await load('a.json', JSON.stringify(minimal), { labels: 'topic', columns: 'lead_time' });
  expect(loaded.X).toEqual([[0], [2.5], [5]]);
});

it('refuses several choices as a class', () =>
  expectRefusal(
    load('a.json', JSON.stringify(tasks), { target: 'topic', text: 'text' }),
    'INVALID_LABELS',
    /record 1.*cannot be a list/,
  ));

it('gives a row for each annotation, and a row without a label for a task that was skipped', async () => {
  const text = JSON.stringify([
    { id: 1, data: { n: 1 }, annotations: [annotation(['a']), annotation(['b'])] },
    { id: 2, data: { n: 2 }, annotations: [annotation(['a'], { was_cancelled: true })] },
  ]);
  await expectRefusal(load('a.json', text, { target: 'topic' }), 'INVALID_LABELS', /record 2.*missing/);
  expect(await load('a.json', text, { target: 'topic', skipMissingLabels: true })).toMatchObject({
    X: [[1], [1]],
    Y: ['a', 'b'],
    notes: expect.arrayContaining([expect.stringContaining('a row for each')]),
  });
});

it('keeps the nested names that options use', async () => {
  const nested = {
    labels: ['annotations[0].result[0].value.choices'],
    columns: 'data.text',
    text: 'data.text',
  };
  expect(await load('a.json', JSON.stringify(tasks), nested)).toMatchObject(EXPECTED);
  expect(await load('a.json', JSON.stringify(tasks), { labels: 'topic', text: 'data.text' })).toMatchObject(
    EXPECTED,
  );
  expect(
    (await load('a.jsonl', asJsonLines([minimal[0]]), { labels: 'topic.choices', columns: 'lead_time' })).Y,
  ).toEqual([[1, 1]]);
});

it("leaves out the comments in doccano's JSON Lines", async () => {
  const records = ROWS.map(({ text, topic }, i) => ({
    id: i + 1,
    text,
    topic,
    Comments: i === 1 ? ['unsure'] : [],
  }));
  expect(await load('a.jsonl', asJsonLines(records), options)).toMatchObject({
    ...EXPECTED,
    schema: { columns: [] },
  });
});
