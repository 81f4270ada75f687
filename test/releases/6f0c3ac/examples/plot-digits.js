// Draws the paper's figure for four digits: node plot-digits.js [FILE.svg]
import { writeFileSync } from 'node:fs';
import { OCCA, plotEmbedding } from 'ortholearn';
import { loadDigits } from './support/digits.js';

const { images, labels } = loadDigits(150);
const isShown = (_, row) => labels[row] < 4;
const [X, Y] = [images.filter(isShown), labels.filter(isShown)];

const occa = new OCCA({ nComponents: 2, ridge: 1 }).fit(X, Y);
const svg = plotEmbedding(occa.transform(X), {
  Y,
  targets: occa.transformY(Y),
  title: 'Four MNIST digits and their labels under OCCA',
});
writeFileSync(process.argv[2] ?? 'digits.svg', svg);
console.log('Correlation:', occa.correlation.toFixed(3));
