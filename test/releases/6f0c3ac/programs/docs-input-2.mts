import { OCCA, makeMultilabel } from 'ortholearn';

const { X, Y } = makeMultilabel();
const [rows, labels] = [X.to2DArray(), Y.to2DArray()];
const occa = new OCCA({ nComponents: 3 });
for (let start = 0; start < rows.length; start += 100)
  occa.partialFit(rows.slice(start, start + 100), labels.slice(start, start + 100));
console.log(occa.correlation);
