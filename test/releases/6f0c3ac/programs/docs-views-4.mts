import { AutoSearch, crossValidate, makeMultilabel } from 'ortholearn';

const { X, Y } = makeMultilabel({ rows: 300 });
const { metrics } = await crossValidate(new AutoSearch(), X, Y, {
  cv: 3,
  scoring: ['averagePrecision', 'hammingLoss'],
  workers: 'all',
});
console.log(metrics.averagePrecision.mean, metrics.hammingLoss.mean);
