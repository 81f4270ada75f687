// A step of one's own. It has a module to itself so that worker threads can import it.
import { defineTransformer } from 'ortholearn';

/** Clips each column to within `deviations` standard deviations of its training mean. */
export const Clipper = defineTransformer({
  name: 'Clipper',
  module: import.meta.url,
  defaults: { deviations: 3 },
  fit: (X) => ({ means: X.mean('column'), spreads: X.standardDeviation('column') }),
  transform(X, { means, spreads }, { deviations }) {
    const clip = (value, j) =>
      Math.min(means[j] + deviations * spreads[j], Math.max(means[j] - deviations * spreads[j], value));
    return X.to2DArray().map((row) => row.map(clip));
  },
});
