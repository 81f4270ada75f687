// What a config file names in the tests of fit --config.
import { defineTransformer, register } from 'ortholearn';

const module = import.meta.url;

function lengths(texts) {
  return texts.map((text) => [text?.length ?? 0]);
}
function rowsSeen(_estimator, X) {
  return X.rows;
}
function makeScorer() {
  return { name: 'made', greaterIsBetter: true, score: () => 7 };
}
for (const each of [lengths, rowsSeen, makeScorer]) register(each, { module });
register(async (texts) => texts.map((text) => [Number(/red/.test(text))]), { name: 'isRed', module });

defineTransformer({
  name: 'Times',
  module,
  defaults: { factor: 1 },
  transform: (X, _, { factor }) => X.to2DArray().map((row) => row.map((value) => value * factor)),
});

const FillGaps = defineTransformer({
  name: 'FillGaps',
  module,
  acceptsMissing: true,
  transform: (X) => X.to2DArray().map((row) => row.map((value) => (Number.isNaN(value) ? -1 : value))),
});
export const gapFiller = () => new FillGaps();
