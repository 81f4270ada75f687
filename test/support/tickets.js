// Made-up support tickets, with a stand-in for an embedding model that workers can import.
import { appendFileSync } from 'node:fs';
import { defineTransformer, register } from 'ortholearn';

const TOPICS = {
  billing: 'charged invoice refund',
  login: 'password locked reset',
  urgent: 'now outage asap',
};
const WORDS = Object.values(TOPICS).flatMap((words) => words.split(' '));

/** Ticket i has the tags of i's bits, and a word for each. Ticket 0 has none. */
export const tags = Array.from({ length: 48 }, (_, i) =>
  Object.keys(TOPICS).filter((__, bit) => (i >> bit) & 1),
);

export const tickets = tags.map((own, i) => ({
  body: [`ticket ${i}`, ...own.map((tag) => TOPICS[tag].split(' ')[i % 3])].join(' '),
  seats: i === 7 ? null : 1 + (i % 5),
  isTrial: i % 4 === 0,
  opened: new Date(Date.UTC(2024, 0, 1 + i)),
}));

/** The labels as the tags' 0/1 matrix, with the columns sorted. */
export const labels = tags.map((own) => Object.keys(TOPICS).map((tag) => Number(own.includes(tag))));

export const embedNow = (texts) =>
  texts.map((text) =>
    [0, 3, 6].map(
      (start) =>
        WORDS.slice(start, start + 3).filter((word) => text.includes(word)).length + text.length / 500,
    ),
  );

/** Notes each text in the file that EMBEDDING_LOG names. */
export async function embed(texts) {
  if (process.env.EMBEDDING_LOG)
    appendFileSync(process.env.EMBEDDING_LOG, texts.map((text) => `${text}\n`).join(''));
  await new Promise((resolve) => setImmediate(resolve));
  return embedNow(texts);
}

export const weekdays = (dates) => dates.map((date) => date.getUTCDay() / 100);

export async function tagOverlap(model, X, Y) {
  const predicted = await model.predictAsync(X);
  return predicted.filter((own, row) => own.join() === Y[row].join()).length / Y.length;
}

export const Shrink = defineTransformer({
  name: 'Shrink',
  module: import.meta.url,
  defaults: { share: 1 },
  fit: (X) => X.mean('column'),
  transform: (X, means, { share }) => X.subRowVector(means.map((mean) => share * mean)),
});

for (const each of [embed, weekdays, tagOverlap]) register(each, { module: import.meta.url });
