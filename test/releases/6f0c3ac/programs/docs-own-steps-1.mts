import { checkEstimator, defineTransformer } from 'ortholearn';

const Centre = defineTransformer({
  name: 'Centre',
  defaults: { share: 1 },
  fit: (X) => X.mean('column'),
  transform: (X, means, { share }) => X.subRowVector(means.map((mean) => share * mean)),
});

checkEstimator(new Centre());
console.log(new Centre({ share: 0.5 }).fitTransform([[1], [3]]).getColumn(0));
