// Writes tickets.csv, made-up support tickets with their tags, and new.csv, a few more without, to try the command line on.
import { writeFileSync } from 'node:fs';
import { makeTickets } from './support/tickets.js';

const [TAGGED, UNTAGGED] = [400, 5];
const { tickets, tags } = makeTickets(TAGGED + UNTAGGED);

// A model learns when to give no tag only from rows that have none.
const SMALL_TALK = [
  'Hello',
  'Thanks, all good now',
  'ok',
  'Happy new year',
  'Where is your office',
  'test',
  'Hi there',
  'Never mind',
  '?',
  'Can we talk next week',
];
for (let row = 5; row < TAGGED; row += 10) {
  tickets[row].body = SMALL_TALK[Math.floor(row / 10) % SMALL_TALK.length];
  tags[row] = [];
}

// As in real files, some rows lack one of their tags.
const tagsOf = (row) => (row % 9 === 0 && tags[row].length > 1 ? tags[row].slice(0, -1) : tags[row]);
const lines = tickets.map(({ body }, row) => `${1001 + row},"${body}"`);

function save(name, rows) {
  writeFileSync(name, `${rows.join('\n')}\n`, { flag: 'wx' });
  console.log(`Wrote ${rows.length - 1} rows to ${name}.`);
}

save('tickets.csv', [
  'id,body,tags',
  ...lines.slice(0, TAGGED).map((line, row) => `${line},${tagsOf(row).join(';')}`),
]);
save('new.csv', ['id,body', ...lines.slice(TAGGED)]);
