// The objective as a generic optimiser sees it: a value, a gradient and a Hessian on Stiefel manifolds.
import {
  type DenseMatrix,
  addScaled,
  crossProduct,
  dot,
  multiply,
  scale,
  symmetricPart,
} from '@ortholearn/linalg';
import {
  type Problem,
  type ViewTerms,
  evaluate,
  inverseSpread,
  partnerSum,
  viewTerms,
} from '../objective.ts';
import { type Scatter, applyScatter } from '../scatter.ts';
import { type Blocks, toTangent } from '../stiefel.ts';

export interface Local {
  weights: Blocks;
  value: number;
  gradient: Blocks;
  hessian: (direction: Blocks) => Blocks;
}

export type Landscape = (weights: Blocks) => Local;

/** The change in 1/√α along H. */
function inverseSpreadChange({ ax, alpha }: ViewTerms, h: DenseMatrix): number {
  return -(inverseSpread(alpha) ** 3) * dot(ax, h);
}

/** One view's block of the Hessian times a direction, which moves the view by H and its pull by `pullChange`. */
function hessianBlock(
  a: Scatter,
  x: DenseMatrix,
  terms: ViewTerms,
  h: DenseMatrix,
  pullChange: DenseMatrix,
): DenseMatrix {
  const { ax, pull, share, derivative } = terms;
  const inverse = inverseSpread(terms.alpha);
  const inverseChange = inverseSpreadChange(terms, h);
  const shareChange = (dot(h, pull) + dot(x, pullChange)) * inverse + dot(x, pull) * inverseChange;
  let change = addScaled(scale(pullChange, inverse), inverseChange, pull);
  change = addScaled(change, -(shareChange * inverse + 2 * share * inverseChange) * inverse, ax);
  change = addScaled(change, -share * inverse ** 2, applyScatter(a, h));
  // The last term is the manifold's own curvature.
  return toTangent(x, addScaled(change, -1, multiply(h, symmetricPart(crossProduct(x, derivative)))));
}

/** tr(GᵀD) / √tr(GᵀAG), for one view with the other held. */
export function oneViewLandscape(a: Scatter, d: DenseMatrix): Landscape {
  return ([g]) => {
    const terms = viewTerms(g, applyScatter(a, g), d);
    return {
      weights: [g],
      value: terms.share,
      gradient: [toTangent(g, terms.derivative)],
      hessian: ([h]) => [hessianBlock(a, g, terms, h, scale(d, 0))],
    };
  };
}

/** f, over all views at once. */
export function jointLandscape(problem: Problem): Landscape {
  return (weights) => {
    const point = evaluate(problem, weights);
    const hessian = (direction: Blocks): Blocks => {
      const moves = point.terms.map((terms, s) => {
        const scaled = scale(direction[s], inverseSpread(terms.alpha));
        return addScaled(scaled, inverseSpreadChange(terms, direction[s]), weights[s]);
      });
      return weights.map((x, s) => {
        const pullChange = partnerSum(problem, s, moves, () => 1);
        return hessianBlock(problem.scatters[s], x, point.terms[s], direction[s], pullChange);
      });
    };
    return { ...point, hessian };
  };
}
