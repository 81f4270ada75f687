// Writes songs.csv, a generated table as a spreadsheet would export it, to try the command line on.
import { writeFileSync } from 'node:fs';
import { makeMultilabel } from 'ortholearn';

const FEATURES = ['tempo', 'energy', 'loudness', 'brightness', 'vocals', 'length', 'bass', 'reverb'];
const TAGS = ['rock', 'live', 'calm', 'dance'];

const { X, Y } = makeMultilabel({ rows: 300, features: FEATURES.length, labels: TAGS.length, noise: 0.3 });
const lines = X.to2DArray().map((row, i) =>
  [
    String(i + 1).padStart(4, '0'),
    ...row.map((value) => value.toFixed(3)),
    TAGS.filter((_, j) => Y.get(i, j)).join(';'),
  ].join(),
);
writeFileSync('songs.csv', `${[['id', ...FEATURES, 'tags'].join(), ...lines].join('\n')}\n`, { flag: 'wx' });
console.log('Rows in songs.csv:', X.rows);
