import { OCCA, makeMultilabel, plotEmbedding } from 'ortholearn';

const { X, Y, labelNames } = makeMultilabel();
const occa = new OCCA({ nComponents: 2 }).fit(X, Y);
const svg = plotEmbedding(occa.transform(X), { Y, labelNames, targets: occa.transformY(Y) });
console.log(svg.length); // a string, to write to a file or put in a page
